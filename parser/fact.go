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

	Replaces      // it overwrites a value of any type, and its TTL unless KEEPTTL is given
	Retimes       // it changes a key's TTL and leaves the value
	Deletes       // removing the keys that it names is its purpose
	Renames       // its second key takes the place of its first
	Copies        // its second key becomes a copy of its first
	Flushes       // it empties whole databases
	TellsLifetime // its reply is a key's TTL or deadline
	TakesLifetime // it takes just a key and a lifetime, and its conditions are about the TTL
	TakesExpected // its second argument is the value that the key must hold

	Grows   // it can take more memory, so a server that has none left refuses it
	Resizes // it may lengthen the string at its first key in place
)

// Is reports whether any of the facts holds for the command. None holds for a nil Spec.
func (s *Spec) Is(facts Fact) bool { return s != nil && s.facts&facts != 0 }
