package parser

// A Fact is something that code outside the engine needs to know of a command.
// Facts are bits, so | joins them.
type Fact uint32

// The facts. A command's row in the table says which hold for it.
const (
	RunsScript  Fact = 1 << iota // it runs Lua, which may call other commands
	RunsQueue                    // it runs the commands that MULTI queued
	TakesScript                  // its first argument is Lua source
	TellsDate                    // its reply is a Unix time
	Quick                        // it is common, and its work is in proportion to its line
	Unordered                    // servers promise no order for the keys, members or fields in its reply
)

// Is reports whether any of the facts holds for the command. None holds for a nil Spec.
func (s *Spec) Is(facts Fact) bool { return s != nil && s.facts&facts != 0 }
