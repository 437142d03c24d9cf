package render

import (
	"context"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/earshot-graph/earshot/internal/base/memory"
)

// WritePNG writes the plot as a PNG of 256 colours.
func (p *Plot) WritePNG(ctx context.Context, w io.Writer) error {
	l, err := p.layOut(ctx)
	if err != nil {
		return err
	}
	cv := newCanvas(l.width, l.fullHeight)
	l.shadeRanges(cv)
	l.drawDemand(cv)
	l.drawOver(cv)
	if err := ctx.Err(); err != nil {
		return err
	}
	page := newCanvas(l.width, l.fullHeight)
	page.rectangle(xy{}, xy{float64(l.width), float64(l.fullHeight)}, paper)
	draw.Draw(page.RGBA, page.Rect, cv.RGBA, image.Point{}, draw.Over)
	memory.Claim(int64(l.width) * int64(l.fullHeight))
	return (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(w, paletted(page.RGBA))
}

func (cv canvas) rectangle(corner, size xy, c color.NRGBA) {
	round := func(v float64) int { return int(math.Round(v)) }
	area := image.Rect(round(corner.x), round(corner.y), round(corner.x+size.x), round(corner.y+size.y))
	draw.Draw(cv.RGBA, area, image.NewUniform(c), image.Point{}, draw.Over)
}

func (cv canvas) text(at xy, size float64, c color.NRGBA, text string) {
	d := font.Drawer{Dst: cv.RGBA, Src: image.NewUniform(c), Face: face(size), Dot: fixed.P(int(at.x), int(at.y))}
	d.DrawString(text)
}

func textWidth(text string, size float64) float64 {
	return float64(font.MeasureString(face(size), text)) / 64
}

var typeface = sync.OnceValue(func() *opentype.Font { return builtIn(opentype.Parse(gomedium.TTF)) })

func face(size float64) font.Face {
	return builtIn(opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: 72}))
}

// builtIn unwraps a result that depends on nothing but constants.
func builtIn[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
