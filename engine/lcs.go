package engine

import (
	"slices"

	"setlab/engine/internal/store"
	"setlab/parser"
)

var lcsCommands = group{"LCS": {run: (*Client).lcs, ownFaults: true}}

// mostLCSCells is the servers' limit: their table, of four bytes a cell, may be as large as a string.
const mostLCSCells = parser.MaxStringSize / 4

func (c *Client) lcs(cmd *parser.Command) Reply {
	var texts [2][]byte
	for i := range texts {
		entry, ok := c.findKind(cmd.Arg(i), store.String)
		if !ok {
			c.blame(cmd.Arg(i))
			return c.because(WrongType, failure("ERR The specified keys must contain string values"))
		}
		texts[i] = valueOf(entry).Text
	}
	a, b := texts[0], texts[1]
	if cmd.Err != nil {
		return c.fault(cmd.Err)
	}
	if int64(len(a)+1)*int64(len(b)+1) > mostLCSCells {
		return c.because(TooLong, failure("ERR Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len"))
	}
	runs := commonRuns(a, b)
	var common []byte
	for _, run := range slices.Backward(runs) {
		common = append(common, a[run.inA:run.inA+run.size]...)
	}
	switch {
	case cmd.Has(parser.LEN):
		return integer(len(common))
	case cmd.Has(parser.IDX):
		return Reply{Kind: Map, Items: []Reply{bulkString("matches"), listRuns(cmd, runs), bulkString("len"), integer(len(common))}}
	}
	return bulk(common)
}

// A commonRun is a stretch of the subsequence that is unbroken in both strings.
type commonRun struct{ inA, inB, size int }

func listRuns(cmd *parser.Command, runs []commonRun) Reply {
	least, _ := parser.Integer(cmd.Value(parser.MINMATCHLEN))
	var matches []Reply
	for _, run := range runs {
		if int64(run.size) < least {
			continue
		}
		span := func(start int) Reply { return array(integer(start), integer(start+run.size-1)) }
		match := array(span(run.inA), span(run.inB))
		if cmd.Has(parser.WITHMATCHLEN) {
			match.Items = append(match.Items, integer(run.size))
		}
		matches = append(matches, match)
	}
	return array(matches...)
}

// commonRuns finds a longest common subsequence, and gives its last run first.
func commonRuns(a, b []byte) []commonRun {
	skipsA := skipTable(a, b)
	var runs []commonRun
	for i, j := len(a)-1, len(b)-1; i >= 0 && j >= 0; {
		switch {
		case a[i] == b[j]:
			size := 0
			for ; i >= 0 && j >= 0 && a[i] == b[j]; i, j = i-1, j-1 {
				size++
			}
			runs = append(runs, commonRun{i + 1, j + 1, size})
		case bitAt(skipsA, int64(i*len(b)+j)):
			i--
		default:
			j--
		}
	}
	return runs
}

// skipTable has a bit for each pair of prefixes, set where dropping a's last byte
// leaves more in common than dropping b's. At a bit a cell, it stays within 16 MiB.
func skipTable(a, b []byte) []byte {
	if len(a) == 0 {
		return nil
	}
	table := make([]byte, len(a)*len(b)/8+1)
	lengths := make([]uint16, len(b)) // under the limit, the shorter string has fewer than 11,586 bytes
	for i := range a {
		var left, diagonal uint16
		for j, above := range lengths {
			switch {
			case a[i] == b[j]:
				left = diagonal + 1
			case above > left:
				left = above
				cell := int64(i*len(b) + j)
				table[cell/8] |= maskOf(cell)
			}
			lengths[j], diagonal = left, above
		}
	}
	return table
}
