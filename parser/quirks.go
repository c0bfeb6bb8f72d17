package parser

// Quirks are the differences between servers in bits, lists and encodings.
type Quirks struct {
	IdleSetBitWrites bool // SETBIT trips a WATCH even if the bit had that value
	IdleTrimWrites   bool // LTRIM trips a WATCH even if it removes nothing
	ClampsBitRange   bool // BITCOUNT brings both ends into the string before it compares them
}

// Quirks returns the server's own ways.
func (s *Server) Quirks() Quirks {
	return Quirks{
		IdleSetBitWrites: !s.Has(redis(7, 0, 0)),
		IdleTrimWrites:   !s.Has(valkey(9, 1)),
		ClampsBitRange:   !s.Has(redis(6, 0, 0)),
	}
}

// LongestEmbedded returns the most bytes that a value may have for OBJECT
// ENCODING to say embstr, under a key of that many. It is negative if none will do.
func (s *Server) LongestEmbedded(keySize int) int {
	const longKey = 32 // from here on, a key's header takes two bytes more
	switch {
	case s.Has(valkey(9, 1)) && keySize >= longKey:
		return 111 - keySize
	case s.Has(valkey(9, 1)):
		return 113 - keySize
	case s.Has(redis(8, 6, 0)):
		return 41 - keySize
	case s.Has(redis(6, 0, 0)):
		return 44
	}
	return -1
}
