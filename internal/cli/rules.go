package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// ruleFlags say which links and paths the sites have. Without them, an index keeps its own.
type ruleFlags struct {
	link   *earshot.LinkRule
	relays ask.Sites
}

func (a *app) addRuleFlags(cmd *cobra.Command) {
	cmd.Flags().Var(linkRuleFlag{&a.rules.link}, "link-rule",
		"the `RULE` for a link: one-way, the default, if a site is in the other's range; two-way if each is; overlap if their ranges meet")
	completeWith(cmd, "link-rule", ask.LinkRules...)
	a.addSetFlag(cmd, "relays", &a.rules.relays, "pass messages on only through")
}

type linkRuleFlag struct{ rule **earshot.LinkRule }

func (f linkRuleFlag) Type() string   { return "name" }
func (f linkRuleFlag) String() string { return "" }

func (f linkRuleFlag) Set(text string) error {
	if !slices.Contains(ask.LinkRules, text) {
		return errors.New("use one-way, two-way or overlap")
	}
	*f.rule = new(earshot.LinkRule(slices.Index(ask.LinkRules, text)))
	return nil
}

// applyRules puts net under the rules of the flags, and says which hold unless they are the default.
func (a *app) applyRules(net *network) (err error) {
	if a.rules.link == nil && !a.rules.relays.Given() && (net.index == nil || !net.index.HasRules()) {
		return nil
	}
	if err := net.needGraph(); err != nil {
		return err
	}
	var relays []int
	if a.rules.relays.Given() {
		if relays, err = net.sitesInSet(a.rules.relays.Set); err != nil {
			return err
		}
	}
	g, err := ask.UnderRules(net.Graph, a.rules.link, relays)
	if err != nil {
		return err
	}
	if g != net.Graph {
		net.Graph, net.index = g, nil // its oracle is for other rules
	}
	if g.LinkRule() != earshot.OneWay {
		a.note("The link rule is %v.", g.LinkRule())
	}
	if clients := g.Clients(); clients > 0 {
		a.note("The sites are %s and %s.", words.Counted(g.Len()-clients, "relay"), words.Counted(clients, "client"))
	}
	return nil
}

// withRuleAdvice adds the flags that avoid a refusal of clients.
func withRuleAdvice(err error) error {
	e, ok := errors.AsType[*earshot.RuleError](err)
	switch {
	case !ok || !e.Clients:
		return err
	case strings.HasSuffix(e.Call, "without sources"):
		return fmt.Errorf("%w, with --from", err)
	}
	return fmt.Errorf("%w; on the original file, --where in place of --relays keeps only the relays", err)
}
