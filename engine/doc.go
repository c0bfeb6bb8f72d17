// Package engine runs checked commands on an in-memory keyspace, and replies as
// a real Redis or Valkey server would.
//
// [Client.Do] gives the reply alone. [Client.Explain] also says what the command
// decided and changed. The package never prints and never reads the environment.
// An Engine and its clients are for one goroutine at a time.
package engine
