// Package earshot answers questions about networks in which every site has a
// position and a range, without ever listing their links.
//
// There is a link from site p to site q when q lies within p's range. A [Graph]
// holds n sites in O(n) memory, although it may have n² links. A [Spanner] keeps
// a few of the links, its edges, so that no shortest path grows by more than a
// chosen stretch. [Graph.BFS] counts hops, an [Oracle] says who reaches whom, and an
// [Index] keeps a graph and its oracle in a file.
//
// "The paper" is Spanners for Directed Transmission Graphs, by Haim Kaplan, Wolfgang
// Mulzer, Liam Roditty and Paul Seiferth. Theorems and algorithms have its numbers.
//
// # Exactness
//
// One test decides every link, exactly, on the numbers as they were written: a
// float64 stands for the shortest decimal that prints it. So a site at (0, 0) with
// range 0.5 reaches (0.3, 0.4). Results depend on neither the number of threads
// nor the processor.
//
// # Sites
//
// Sites are numbered from 0 as they were given. A range of 0 is a site that only
// listens, and any number of sites may share a position. Every number must be 0 or
// have a magnitude from 1e-100 to 1e100, and there must be fewer than 2³¹ sites.
//
// # Calls
//
// Everything that this package builds is immutable and safe for concurrent use. A
// call that takes a context stops soon after it ends, and returns its error. A call
// that returns no error treats an unknown site or an invalid point as absent.
package earshot
