package engine_test

import (
	"context"
	"fmt"
	"time"

	"setlab/engine"
	"setlab/parser"
)

func Example() {
	server, clock := parser.Default(), engine.NewClock(time.Now)
	clock.Freeze(clock.Now())
	client := engine.New(server, clock).Connect("example")

	var cmd parser.Command
	server.Check(&cmd, nil, parser.Words("SET", "cart", "apple", "EX", "100"))
	fmt.Printf("%s\n", client.Do(context.Background(), &cmd).Text)

	clock.Advance(40 * time.Second)
	server.Check(&cmd, nil, parser.Words("SET", "cart", "pear"))
	report := client.Explain(context.Background(), &cmd)
	cart := report.Keys[0]
	fmt.Printf("%s had %d ms left; the deadline of %s is %d\n", cart.Before.Value, cart.Before.Deadline-report.Now, cart.After.Value, cart.After.Deadline)
	// Output:
	// OK
	// apple had 60000 ms left; the deadline of pear is 0
}
