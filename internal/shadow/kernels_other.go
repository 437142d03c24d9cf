//go:build !amd64 || purego

package shadow

func collect(p *pool, v *view, sites *columns, lo, hi int, base int64) {
	collectGo(p, v, sites, lo, hi, base)
}

func sweep(p *pool, v *view, s *shade) pick { return sweepGo(p, v, s) }

func sift(out []lead, v *view, b *boxes) int { return siftGo(out, v, b) }

func darken(h *horizon, x, y, c float64) float64 { return darkenGo(h, x, y, c) }
