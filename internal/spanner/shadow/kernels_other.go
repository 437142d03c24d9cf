//go:build !amd64 || purego

package shadow

import "github.com/earshot-graph/earshot/internal/space/kdtree"

func within(v *view, sites *columns, lo, hi int) uint64 { return withinGo(v, sites, lo, hi) }

func sift(out []lead, v *view, b *boxes) int { return siftGo(out, v, b) }

func survey(out *verdict, v *view, fan *kdtree.Fan) { surveyGo(out, v, fan) }

func judge(out *verdict, v *view, fan *kdtree.Fan, shades shadeSet) { judgeGo(out, v, fan, shades) }

func nearestTwo(v *view, sites *columns, lo, hi int, shades shadeSet) (first, second float64) {
	return nearestTwoGo(v, sites, lo, hi, shades)
}
