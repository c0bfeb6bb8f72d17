package store

// What an item costs beyond its own bytes, in the maps that hold it.
const (
	elementCost = 48
	memberCost  = 80
)

// A weight is a running count of bytes, which may be part of a larger one.
type weight struct {
	bytes int
	whole *weight
}

func (w *weight) add(bytes int) {
	for ; w != nil; w = w.whole {
		w.bytes += bytes
	}
}
