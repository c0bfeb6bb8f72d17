package parser

import "fmt"

// container returns the word in upper case if it begins names of two words, and otherwise "".
func container(word Token) string {
	for _, name := range [...]string{"SCRIPT", "OBJECT"} {
		if word.Is(name) {
			return name
		}
	}
	return ""
}

// subcommandRows is when servers began to check a subcommand's words on arrival.
var subcommandRows = redis(7, 0, 0)

// badSubcommandText is the error for an unknown subcommand. Older servers give
// it for a wrong number of words too.
func (s *Server) badSubcommandText(words []Token) string {
	name, typed := container(words[0]), echoed(words[1].Text, echoLimit)
	switch {
	case s.Has(subcommandRows):
		return fmt.Sprintf("ERR unknown subcommand '%s'. Try %s HELP.", typed, name)
	case s.unknownCommand != nameOnly:
		return fmt.Sprintf("ERR Unknown subcommand or wrong number of arguments for '%s'. Try %s HELP.", typed, name)
	case name == "OBJECT":
		return "ERR Syntax error. Try OBJECT (refcount|encoding|idletime)"
	}
	return "ERR Unknown SCRIPT subcommand or wrong # of args."
}
