package script

import "setlab/parser"

// A dialect is what a server's globals depend on. Servers with the same one share sandboxes.
type dialect struct {
	redisVersion, valkeyVersion string
	serverGlobal, osGlobal      bool
}

func dialectOf(traits *parser.Traits) dialect {
	d := dialect{redisVersion: traits.RedisVersion, serverGlobal: traits.ServerGlobal, osGlobal: traits.OSGlobal}
	switch {
	case HasEngines(traits):
		d.valkeyVersion = "9.1.0"
	case IsValkey(traits):
		d.valkeyVersion = "8.0.1"
	}
	return d
}

// IsValkey reports whether scripts meet any release of Valkey.
func IsValkey(traits *parser.Traits) bool { return traits.PlainCallError }

// HasEngines reports whether Lua is one scripting engine among others, as in Valkey 9.1.
func HasEngines(traits *parser.Traits) bool { return traits.ScriptBrand == "Valkey" }

// ownName is what errors call the server's table.
func ownName(traits *parser.Traits) string {
	if IsValkey(traits) {
		return "server"
	}
	return "redis"
}

func badLogLevel(traits *parser.Traits) string {
	if traits.OSGlobal { // the same releases changed both
		return "Invalid log level."
	}
	return "Invalid debug level."
}
