package earshot

import (
	"fmt"
	"slices"

	"github.com/earshot-graph/earshot/internal/space/network"
)

// A LinkRule says when one site links to another. Whatever the rule, a site covers a point
// that lies within its range.
type LinkRule int

const (
	// OneWay links p to q if q lies within p's range. It is the paper's graph, and the default.
	OneWay = LinkRule(network.OneWay)
	// TwoWay links two sites, in both directions, if each lies within the other's range.
	TwoWay = LinkRule(network.TwoWay)
	// Overlap links two sites, in both directions, if their ranges meet.
	Overlap = LinkRule(network.Overlap)
)

var linkRuleNames = [...]string{OneWay: "one-way", TwoWay: "two-way", Overlap: "overlap"}

func (r LinkRule) known() bool { return 0 <= r && int(r) < len(linkRuleNames) }

// String returns the rule's name, as the command takes it.
func (r LinkRule) String() string {
	if !r.known() {
		return fmt.Sprintf("LinkRule(%d)", int(r))
	}
	return linkRuleNames[r]
}

// Rules say which links and paths a graph has. The zero value is what [New] gives.
type Rules struct {
	Link LinkRule
	// Relays, unless nil, says for each site whether it relays. The others are clients:
	// they send and receive, but are never inside a path.
	Relays []bool
}

// WithRules returns a graph of the same sites under other rules. It shares g's memory, and
// keeps no reference to the rules. Every call honours them, or else returns a [*RuleError].
func (g *Graph) WithRules(rules Rules) (*Graph, error) {
	switch {
	case !rules.Link.known():
		return nil, fmt.Errorf("there is no %v: choose OneWay, TwoWay or Overlap", rules.Link)
	case rules.Relays != nil && len(rules.Relays) != g.Len():
		return nil, fmt.Errorf("there are %d entries in Relays for %d sites: give each site one", len(rules.Relays), g.Len())
	}
	return graphOfNetwork(g.net.Under(network.Rule(rules.Link), slices.Clone(rules.Relays))), nil
}

// Rules returns a copy of g's rules. Relays is nil if there are no clients.
func (g *Graph) Rules() Rules { return Rules{g.LinkRule(), slices.Clone(g.net.Relay)} }

// LinkRule returns the rule by which g's sites link.
func (g *Graph) LinkRule() LinkRule { return LinkRule(g.net.Rule) }

// HasClients reports whether any site does not relay.
func (g *Graph) HasClients() bool { return g.net.HasClients() }

// Clients returns the number of sites that do not relay. It takes linear time if there are any.
func (g *Graph) Clients() (count int) {
	for _, relays := range g.net.Relay {
		if !relays {
			count++
		}
	}
	return count
}

// Relays reports whether site p exists and may be inside a path.
func (g *Graph) Relays(p int) bool { return g.has(p) && g.net.Relays(int32(p)) }

// A RuleError says that a call cannot honour a graph's [Rules], and what to do instead.
type RuleError struct {
	Call    string // such as "a spanner"
	Clients bool   // they are the cause; otherwise Link is
	Link    LinkRule
	Instead string
}

func (e *RuleError) Error() string {
	if e.Clients {
		return fmt.Sprintf("%s cannot allow for clients: %s", e.Call, e.Instead)
	}
	return fmt.Sprintf("%s cannot allow for the link rule %v: %s", e.Call, e.Link, e.Instead)
}

// refuseClients returns a [*RuleError] if g has any.
func (g *Graph) refuseClients(call, instead string) error {
	if g.HasClients() {
		return &RuleError{call, true, g.LinkRule(), instead}
	}
	return nil
}

// refuseSymmetric returns a [*RuleError] unless g's links are [OneWay].
func (g *Graph) refuseSymmetric(call, instead string) error {
	if g.net.Rule.Symmetric() {
		return &RuleError{call, false, g.LinkRule(), instead}
	}
	return nil
}
