package store

import "math"

// never is above every deadline, and is what a minTree holds where nothing was set.
const never = math.MaxInt64

// A minTree holds a number for each page, and finds a low one without reading
// them all. Node 1 is the root, and the second half of the nodes are the pages.
type minTree []int64

func (m minTree) pages() int { return len(m) / 2 }

func (m minTree) at(page int) int64 {
	if page >= m.pages() {
		return never
	}
	return m[m.pages()+page]
}

func (m minTree) lowest() int64 {
	if len(m) == 0 {
		return never
	}
	return m[1]
}

func (m *minTree) set(page int, value int64) {
	for page >= m.pages() {
		m.double()
	}
	nodes := *m
	node := nodes.pages() + page
	nodes[node] = value
	for node /= 2; node > 0; node /= 2 {
		nodes[node] = min(nodes[2*node], nodes[2*node+1])
	}
}

func (m *minTree) double() {
	nodes := make(minTree, max(2*len(*m), 2))
	for page := range nodes.pages() {
		nodes[nodes.pages()+page] = m.at(page)
	}
	for node := nodes.pages() - 1; node > 0; node-- {
		nodes[node] = min(nodes[2*node], nodes[2*node+1])
	}
	*m = nodes
}

// next returns the first page from the given one on whose number is at most the bound.
func (m minTree) next(page int, bound int64) (int, bool) {
	if page >= m.pages() {
		return 0, false
	}
	node := m.pages() + page
	for m[node] > bound {
		for node%2 == 1 {
			node /= 2
		}
		if node == 0 {
			return 0, false
		}
		node++
	}
	for node < m.pages() {
		node *= 2
		if m[node] > bound {
			node++
		}
	}
	return node - m.pages(), true
}
