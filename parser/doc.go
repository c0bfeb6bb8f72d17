// Package parser turns a line into a checked Redis command.
//
// [Split] cuts the line into words as redis-cli does. [Server.Check] holds the
// words against the command table and one server's wording, and
// [Server.Outline] says what may still follow them. The package never sees a
// key, a clock or a terminal.
package parser
