module github.com/earshot-graph/earshot

go 1.26.0
