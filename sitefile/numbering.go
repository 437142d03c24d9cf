package sitefile

import "sort"

// A numbering gives sites increasing numbers, such as their lines. It stores
// only the places where the numbers jump. Without any, a site's number is its own.
type numbering []jump

type jump struct{ site, number int }

// note records a site's number. Sites come in order.
func (n *numbering) note(site, number int) {
	var last jump
	if len(*n) > 0 {
		last = (*n)[len(*n)-1]
	}
	if len(*n) > 0 && site == last.site {
		(*n)[len(*n)-1].number = number
	} else if number-site != last.number-last.site {
		*n = append(*n, jump{site, number})
	}
}

func (n numbering) at(site int) int {
	i := sort.Search(len(n), func(i int) bool { return n[i].site > site })
	if i == 0 {
		return site
	}
	return n[i-1].number + site - n[i-1].site
}

// site is the inverse of at. It reports false for a number that was jumped over.
func (n numbering) site(number int) (site int, ok bool) {
	i := sort.Search(len(n), func(i int) bool { return n[i].number > number })
	if site = number; i > 0 {
		site = n[i-1].site + number - n[i-1].number
	}
	return site, i == len(n) || site < n[i].site
}
