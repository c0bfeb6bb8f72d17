package parser_test

import (
	"fmt"

	"setlab/parser"
)

func Example() {
	line := []byte(`SET cart "green apple" NX XX`)
	words, _ := parser.Split(nil, line)

	var cmd parser.Command
	parser.Default().Check(&cmd, line, words)
	fmt.Printf("%s: %s clashes with %s\n", cmd.Err, words[cmd.Err.Word].Text, words[cmd.Err.Other].Text)

	old, _ := parser.ServerNamed("redis-6.0")
	fmt.Println(old.Outline(words[:4]))
	// Output:
	// ERR syntax error: XX clashes with NX
	// [EX seconds|PX ms|KEEPTTL]
}
