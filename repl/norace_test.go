//go:build !race

package repl_test

const underRace = false
