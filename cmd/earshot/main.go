// Earshot builds and checks spanners of networks in which every site has a
// position and a range. Run "earshot help" for its commands.
package main

import (
	"os"

	"github.com/earshot-graph/earshot/internal/cli"
)

func main() { os.Exit(cli.Main()) }
