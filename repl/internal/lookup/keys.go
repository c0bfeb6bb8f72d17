// Package lookup draws the tables of :keys, :whatif and :versions.
package lookup

import (
	"strings"

	"setlab/engine"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
)

// A View is how tables are to be drawn.
type View struct {
	Lang    text.Lang
	Palette *screen.Palette
	Room    screen.Room
}

func (v View) table(rows [][]string, headings ...text.Message) []string {
	var heading []string
	for _, message := range headings {
		heading = append(heading, v.Lang.In(message))
	}
	return v.Room.Table(v.Palette, "", heading, rows)
}

func (v View) value(state engine.State, cells int) string {
	switch state.Type {
	case engine.TypeNone:
		return v.Lang.In(msgNoKey)
	case engine.TypeString:
		return text.QuoteWithin(state.Value, cells)
	default:
		return v.Lang.In(text.Items(state.Size))
	}
}

func (v View) ttl(state engine.State, now int64) string {
	switch {
	case !state.Exists():
		return "-"
	case state.Deadline == 0:
		return v.Lang.In(msgNoTTL)
	}
	return v.Lang.In(text.Span(state.Deadline - now))
}

// Keys lists the current database. Each bar shows a TTL against the longest one listed.
func (v View) Keys(world *lab.Lab, pattern string) []string {
	const mostRows, barCells, textCells = 100, 10, 20
	var rows [][]string
	var states []engine.State
	now := world.Current().Clock.Now().UnixMilli()
	longest, count := int64(1), 0
	for key, state := range world.Conn().Keys([]byte(pattern)) {
		count++
		if count <= mostRows {
			rows = append(rows, []string{text.QuoteWithin(key, textCells), state.Type.String(), v.value(state, textCells), v.ttl(state, now)})
			states = append(states, state)
			longest = max(longest, state.Deadline-now)
		}
	}
	switch {
	case count == 0 && pattern == "*":
		return []string{v.Lang.In(msgNoKeys)}
	case count == 0:
		return v.Room.Fold(v.Lang.In(msgNoMatch(pattern)))
	}
	for i, state := range states {
		if state.Deadline != 0 {
			filled := max(int(float64(state.Deadline-now)/float64(longest)*barCells+0.5), 1)
			rows[i] = append(rows[i], "["+strings.Repeat("#", filled)+strings.Repeat(".", barCells-filled)+"]")
		}
	}
	lines := v.table(rows, msgKey, msgType, msgValue, msgTTL)
	if count > mostRows {
		lines = append(lines, v.Room.Fold(v.Lang.In(msgMoreKeys(count-mostRows)))...)
	}
	return lines
}
