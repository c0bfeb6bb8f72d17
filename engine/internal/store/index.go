package store

import "iter"

// index finds entry numbers by hash, with open addressing and linear probing.
type index struct {
	slots []slot // a power of two of them, at most three quarters full
	count int
}

type slot struct {
	hash   uint32
	number uint32 // of the entry, plus one; 0 in an empty slot
}

func (x *index) mask() uint32 { return uint32(len(x.slots) - 1) }

func (x *index) numberAt(place uint32) uint32 { return x.slots[place].number - 1 }

// candidates yields the place and number of each entry that has the hash.
func (x *index) candidates(hash uint32) iter.Seq2[uint32, uint32] {
	return func(yield func(place, number uint32) bool) {
		if x.count == 0 {
			return
		}
		for place := hash & x.mask(); x.slots[place].number != 0; place = (place + 1) & x.mask() {
			if s := x.slots[place]; s.hash == hash && !yield(place, s.number-1) {
				return
			}
		}
	}
}

func (x *index) add(hash, number uint32) {
	if x.count >= len(x.slots)/4*3 {
		old := x.slots
		x.slots = make([]slot, max(2*len(old), 16))
		for _, s := range old {
			if s.number != 0 {
				x.insert(s)
			}
		}
	}
	x.insert(slot{hash, number + 1})
	x.count++
}

func (x *index) insert(s slot) {
	place := s.hash & x.mask()
	for x.slots[place].number != 0 {
		place = (place + 1) & x.mask()
	}
	x.slots[place] = s
}

// remove empties a place and returns the number it held. Later slots move up
// into the gap, so that no search stops short of them.
func (x *index) remove(gap uint32) uint32 {
	number, mask := x.numberAt(gap), x.mask()
	for place := (gap + 1) & mask; x.slots[place].number != 0; place = (place + 1) & mask {
		fromHome, fromGap := (place-x.slots[place].hash)&mask, (place-gap)&mask
		if fromHome >= fromGap {
			x.slots[gap], gap = x.slots[place], place
		}
	}
	x.slots[gap] = slot{}
	x.count--
	return number
}
