package ask

import "github.com/earshot-graph/earshot"

// LinkRules has the name of each [earshot.LinkRule].
var LinkRules = []string{earshot.OneWay.String(), earshot.TwoWay.String(), earshot.Overlap.String()}

// UnderRules returns g with another link rule, unless that is nil, and with only some sites as
// relays, unless those are nil. It is g itself if that changes nothing.
func UnderRules(g *earshot.Graph, link *earshot.LinkRule, relays []int) (*earshot.Graph, error) {
	if relays == nil && (link == nil || *link == g.LinkRule()) {
		return g, nil
	}
	rules := g.Rules()
	if link != nil {
		rules.Link = *link
	}
	if relays != nil {
		rules.Relays = make([]bool, g.Len())
		for _, site := range relays {
			rules.Relays[site] = true
		}
	}
	return g.WithRules(rules)
}
