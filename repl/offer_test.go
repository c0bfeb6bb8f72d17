package repl_test

import "testing"

func TestTabTakesTheCommandThatANoteOffers(t *testing.T) {
	const prompt, try = "setlab(frozen)>", "SET user bob EX 60"
	s := atPrompt(t, 80, "setlab "+frozen)
	s.Enter("SET user bob 60 EX")
	s.Shows("# Try: " + try)
	s.EndsWith(prompt + " " + try)
	s.Press("Enter")
	s.EndsWith(prompt + "\n" + prompt)
	s.Enter("EXISTS user")
	s.Shows("(integer) 0")

	s.Enter("SET user bob 60 EX")
	s.EndsWith(prompt + " " + try)
	s.Press("Tab")
	s.Enter("0")
	s.Shows(prompt + " " + try + "0\nOK")
	s.EndsWith(prompt)
}
