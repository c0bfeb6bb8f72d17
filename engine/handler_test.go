package engine

import (
	"testing"

	"setlab/parser"
)

func TestEveryRowHasOneHandlerAndEveryHandlerARow(t *testing.T) {
	count := map[parser.Name]int{}
	for _, g := range groups {
		for name, h := range g {
			count[name]++
			if spec := parser.Lookup(string(name)); spec == nil || spec.Name != name {
				t.Errorf("%s has a handler but no row", name)
			}
			if (h.run == nil) == (h.runLong == nil) {
				t.Errorf("%s must have either run or runLong", name)
			}
		}
	}
	for _, spec := range parser.Commands() {
		if count[spec.Name] != 1 {
			t.Errorf("%s has %d handlers", spec.Name, count[spec.Name])
		}
	}
}
