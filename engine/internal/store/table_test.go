package store

import (
	"maps"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type plain struct {
	Value    string
	Deadline int64
}

func TestTableBehavesAsAMap(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 1))
		var table Table
		model, now, keys := map[string]plain{}, int64(1), 5+random.IntN(1500)
		for step := range 5000 {
			key := strconv.Itoa(random.IntN(keys))
			want, exists := model[key]
			switch action := random.IntN(100); {
			case action < 50:
				want = plain{Value: strconv.Itoa(step), Deadline: random.Int64N(2) * (now + random.Int64N(40))}
				table.SetDeadline(table.Put([]byte(key), []byte(want.Value)), want.Deadline)
				model[key] = want
			case action < 90:
				entry := table.Find([]byte(key), now)
				if (entry != nil) != exists || exists && want != (plain{string(entry.Value()), entry.Deadline()}) {
					t.Fatalf("seed %d, step %d: key %s is %v, want %v", seed, step, key, entry, want)
				}
				if exists && action < 70 {
					table.Delete(entry)
					delete(model, key)
				}
			case action < 95:
				table.Sweep(now, random.IntN(100))
			case action < 99:
				now += random.Int64N(5)
				maps.DeleteFunc(model, func(_ string, p plain) bool { return p.Deadline != 0 && p.Deadline < now })
			case table.Len(now) != len(model):
				t.Fatalf("seed %d, step %d: %d keys, want %d", seed, step, table.Len(now), len(model))
			}
		}
		got := map[string]plain{}
		for _, entry := range table.From(0, now) {
			got[string(entry.Key())] = plain{string(entry.Value()), entry.Deadline()}
		}
		if diff := cmp.Diff(model, got); diff != "" {
			t.Fatalf("seed %d (-map +table):\n%s", seed, diff)
		}
	}
}

func TestSweepKeepsTheTableSmallWhileKeysExpireUnread(t *testing.T) {
	var table Table
	for now := int64(1); now < 100_000; now++ {
		table.SetDeadline(table.Put(strconv.AppendInt(nil, now, 10), nil), now+100)
		table.Sweep(now, 4)
	}
	if table.used > 300 {
		t.Errorf("%d entries for 100 live keys", table.used)
	}
}
