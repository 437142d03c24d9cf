// Package cli is the earshot command. Each subcommand has one file: flags in,
// a library call, the result out.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/worker"
)

// Exit codes. A signal gives 128 plus its number.
const (
	exitDone   = 0
	exitFailed = 1 // the command ran, and the answer is no
	exitError  = 2
)

// A failure is a negative answer, as opposed to an error.
type failure struct{ error }

// An app is what the commands share during one run.
type app struct {
	console
	outputs
	threads    int
	whatIf     whatIfFlags
	demand     *demandFlags // nil unless --demand is given
	rules      ruleFlags
	sets       map[string][]string // the conditions of each setFlag that is given
	stdinTaken bool
	point      pointFlag // is checked once the sites are loaded
	crs        string    // the projected system of the sites that were read, if any
	unit       string    // that of their coordinates on the plane, if it is known
	// rangesUnread is set by a command that needs no ranges from the file.
	rangesUnread bool
	// stopsItself is set by a command that ends promptly when its context does.
	stopsItself atomic.Bool
}

// Main runs the command line of this process and returns its exit code. After a
// signal or a lack of memory the command may still be running, so the caller must exit.
func Main() int {
	if len(os.Args) > 1 && os.Args[1] == worker.Command { // not a command of cobra, so that nothing lists or promises it
		return worker.Main(os.Args[2:])
	}
	signal.Ignore(syscall.SIGPIPE) // take it as an error, so that outputs are cleaned up
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()

	a := new(app)
	defer a.discardOutputs()
	root := a.rootCommand()
	if args := os.Args[1:]; len(args) == 2 && (args[0] == "--version" || args[0] == "-v") && !strings.HasPrefix(args[1], "-") {
		root.SetArgs(args[:1]) // every command has the program's version
	}
	done := make(chan error, 1)
	outOfMemory := memory.Watch()
	go func() { done <- root.ExecuteContext(ctx) }()
	select {
	case err := <-done:
		return a.exitCode(err)
	case err := <-outOfMemory:
		return a.exitCode(err)
	case s := <-signals:
		if a.stopsItself.Load() {
			cancel()
			select {
			case err := <-done:
				return a.exitCode(err)
			case s = <-signals:
			}
		}
		// Do not wait: the command may be blocked on its input.
		a.last("earshot: interrupted")
		return 128 + int(s.(syscall.Signal))
	}
}

func (a *app) exitCode(err error) int {
	if err == nil || isClosedPipe(err) {
		a.last("")
		return exitDone
	}
	a.last("earshot: " + withRuleAdvice(err).Error())
	if _, ok := errors.AsType[failure](err); ok {
		return exitFailed
	}
	return exitError
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // on Windows
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "earshot",
		Short: "Spanners for networks of sites with a position and a range",
		Long: `Earshot works on networks in which every site has a position and a range, and
is linked to each site within that range. It never lists those links. A spanner
keeps a few of them, so that no shortest path grows by more than a chosen stretch.`,
		Example: `  earshot demo
  earshot spanner towers.csv -o edges.csv
  earshot verify towers.csv edges.csv -t 1.5`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addVersionFlag(root)
	root.SetFlagErrorFunc(usageError)
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "print only results, warnings and errors")
	root.AddCommand(a.demoCommand(), a.spannerCommand(), a.verifyCommand(), a.statsCommand(), a.linksCommand(),
		a.bfsCommand(), a.distancesCommand(), a.routeCommand(),
		a.plotCommand(), a.serveCommand(),
		a.componentsCommand(), a.reachCommand(), a.coverCommand(), a.indexCommand(),
		a.coverageCommand(), a.areaCommand(), a.criticalCommand(), a.leastRangeCommand(), a.chooseCommand(), a.placeCommand(),
		a.genCommand(),
		versionCommand(), completionCommand())
	refuseUnknownTopics(root)
	return root
}

// refuseUnknownTopics makes help for a command that does not exist bad usage.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Example = "  earshot help spanner"
	help.Args = func(_ *cobra.Command, args []string) error {
		_, _, err := root.Find(args)
		return err
	}
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nUsage: %s\nMore:  %s --help", err, cmd.UseLine(), cmd.CommandPath())
}

// arguments accepts exactly one argument for each name.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(cmd, fmt.Errorf("%s is missing", names[len(args)]))
		case len(args) > len(names):
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[len(names)]))
		}
		return nil
	}
}

// sitesAndIDs accepts SITES, and then more ids for a list that a flag has begun.
func sitesAndIDs(list *ask.Sites) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if list.IDs == nil || len(args) == 0 {
			return arguments("SITES")(cmd, args)
		}
		list.IDs = append(list.IDs, args[1:]...)
		return nil
	}
}
