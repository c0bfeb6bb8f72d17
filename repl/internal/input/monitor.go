package input

import "time"

// An Origin is what a line of MONITOR's output says of its command.
type Origin struct {
	At       time.Time
	DB       int
	Client   string // its address; for a script's command, that of the script's caller
	InScript bool
}
