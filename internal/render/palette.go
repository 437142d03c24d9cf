package render

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"math"
	"slices"
)

// A shade is a colour with the weight that it has in a picture.
type shade struct {
	rgb    [3]uint8
	weight float64
}

// A cluster is some shades that will share one entry of a palette.
type cluster struct {
	shades []shade
	mean   [3]float64
	axis   int     // the channel in which they differ most
	spread float64 // the weighted squared error in that channel
}

// paletted reduces an opaque picture to 256 colours, which makes its file about a
// third of the size. It keeps splitting the cluster with the largest error at its mean.
func paletted(picture *image.RGBA) *image.Paletted {
	counts := map[[3]uint8]int{}
	for i := 0; i < len(picture.Pix); i += 4 {
		counts[[3]uint8(picture.Pix[i:])]++
	}
	var shades []shade
	for _, rgb := range slices.SortedFunc(maps.Keys(counts), func(a, b [3]uint8) int { return slices.Compare(a[:], b[:]) }) {
		shades = append(shades, shade{rgb, float64(counts[rgb])})
	}
	clusters := []cluster{newCluster(shades)}
	for len(clusters) < 256 {
		slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Compare(b.spread, a.spread) })
		worst := clusters[0]
		slices.SortStableFunc(worst.shades, func(a, b shade) int { return cmp.Compare(a.rgb[worst.axis], b.rgb[worst.axis]) })
		cut := slices.IndexFunc(worst.shades, func(s shade) bool { return float64(s.rgb[worst.axis]) > worst.mean[worst.axis] })
		if cut <= 0 {
			break
		}
		clusters = append(clusters[1:], newCluster(worst.shades[:cut]), newCluster(worst.shades[cut:]))
	}

	out, index := image.NewPaletted(picture.Rect, nil), map[[3]uint8]uint8{}
	for i, c := range clusters {
		out.Palette = append(out.Palette, color.RGBA{uint8(math.Round(c.mean[0])), uint8(math.Round(c.mean[1])), uint8(math.Round(c.mean[2])), 255})
		for _, s := range c.shades {
			index[s.rgb] = uint8(i)
		}
	}
	for i := range out.Pix {
		out.Pix[i] = index[[3]uint8(picture.Pix[4*i:])]
	}
	return out
}

func newCluster(shades []shade) cluster {
	c := cluster{shades: shades}
	for axis := range 3 {
		var weight, sum, squares float64
		for _, s := range shades {
			v := float64(s.rgb[axis])
			weight, sum, squares = weight+s.weight, sum+float64(s.weight*v), squares+float64(s.weight*v*v)
		}
		c.mean[axis] = sum / weight
		if spread := squares - float64(sum*c.mean[axis]); spread > c.spread {
			c.axis, c.spread = axis, spread
		}
	}
	return c
}
