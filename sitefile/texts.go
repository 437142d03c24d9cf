package sitefile

// A textList holds texts end to end.
type textList struct {
	text []byte
	ends []int // where each stops in text
}

func (l *textList) reset() { l.text, l.ends = l.text[:0], l.ends[:0] }

func (l *textList) push(text []byte) {
	l.text = append(l.text, text...)
	l.ends = append(l.ends, len(l.text))
}

func (l *textList) join(more textList) {
	l.ends, l.text = doubled(l.ends, len(more.ends)), doubled(l.text, len(more.text))
	for _, end := range more.ends {
		l.ends = append(l.ends, len(l.text)+end)
	}
	l.text = append(l.text, more.text...)
}

// doubled makes room for more items. append alone grows a large slice by only a
// quarter, and so copies it five times over.
func doubled[T any](items []T, more int) []T {
	if cap(items)-len(items) >= more {
		return items
	}
	return append(make([]T, 0, 2*len(items)+more), items...)
}

func (l *textList) textOf(i int) []byte {
	if i == 0 {
		return l.text[:l.ends[0]]
	}
	return l.text[l.ends[i-1]:l.ends[i]]
}
