package ingest

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/dialect"
	"github.com/levyfit/levyfit/ingest/internal/points"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// rowID returns the id in a row, or nil if any part of it is missing. Parts are
// joined by slashes; their own are escaped, so that no two ids come out alike.
func (c *collector) rowID(b *table.Batch, row int) []byte {
	switch len(c.layout.IDs) {
	case 0:
		return soleTrack
	case 1:
		return cell.ID(b.Labels[0].At(row))
	}
	c.joined = c.joined[:0]
	for i := range c.layout.IDs {
		part := cell.ID(b.Labels[i].At(row))
		if part == nil {
			return nil
		}
		for _, char := range part {
			if char == '/' || char == '\\' {
				c.joined = append(c.joined, '\\')
			}
			c.joined = append(c.joined, char)
		}
		c.joined = append(c.joined, '/')
	}
	return c.joined[:len(c.joined)-1]
}

// scopeEnd ends each scope at the start of an id, until it is known which are needed.
const scopeEnd = "\x1f"

// trackID adds the scopes and the individual of a wide table to the id of the row.
func (c *collector) trackID(b *table.Batch, row int, id []byte, body *body) []byte {
	l := c.layout
	if len(body.id) == 0 && l.Scopes == nil {
		return id
	}
	c.bodyID = c.bodyID[:0]
	for i := range l.Scopes {
		c.bodyID = append(append(c.bodyID, cell.ID(b.Labels[len(l.IDs)+i].At(row))...), scopeEnd...)
	}
	if len(l.IDs) > 0 || len(body.id) == 0 {
		if c.bodyID = append(c.bodyID, id...); len(body.id) > 0 {
			c.bodyID = append(c.bodyID, '/')
		}
	}
	c.bodyID = append(c.bodyID, body.id...)
	return c.bodyID
}

// settleScopes keeps in the ids only the scopes that tell tracks apart, and returns those.
func (s *source) settleScopes(l *dialect.Layout) (needed []*dialect.Column) {
	if l.Scopes == nil {
		return nil
	}
	parts := make([][]string, len(s.tracks))
	for i, t := range s.tracks {
		parts[i] = strings.SplitN(t.ID, scopeEnd, len(l.Scopes)+1)
	}
	for _, scope := range l.Scopes {
		at, seen := len(needed), map[string]bool{}
		for _, p := range parts {
			seen[strings.Join(slices.Concat(p[:at], p[at+1:]), scopeEnd)] = true
		}
		if len(seen) < len(parts) {
			needed = append(needed, scope)
			continue
		}
		for i := range parts {
			parts[i] = slices.Delete(parts[i], at, at+1)
		}
	}
	names := uniqueNames{}
	for i, p := range parts {
		if needed != nil && l.IDs == nil && l.Bodies[0].ID == "" {
			p = p[:len(needed)] // each scope holds one individual
		}
		s.tracks[i].ID = names.claim(strings.Join(p, "/"))
	}
	slices.SortStableFunc(s.tracks, func(a, b Track) int { return points.Compare(a.ID, b.ID) })
	return needed
}

// view returns the collector of a row's sensor or body part.
func (c *collector) view(b *table.Batch, row int) (*collector, error) {
	const most = 500
	if c.views == nil {
		return c, nil
	}
	name := cell.ID(b.Labels[c.variant].At(row))
	if c.views[string(name)] == nil {
		if len(c.views) == most {
			return nil, table.Errorf(b.Lines[row], "column %.40q was taken for the sensor or body part, but has over %d values; if it is the id, give it as --columns track=NAME", c.layout.Variant.Name, most)
		}
		c.views[string(name)] = c.newView()
	}
	return c.views[string(name)], nil
}

// chooseView returns the collector of the sensor or body part to follow, which counts the rows of the others.
func (s *source) chooseView(c *collector) (*collector, error) {
	if len(c.views) == 0 {
		return c, nil
	}
	size := func(name string) (n int) {
		for _, store := range c.views[name].stores {
			n += store.Len()
		}
		return n
	}
	names := slices.SortedStableFunc(slices.Values(slices.Sorted(maps.Keys(c.views))), func(a, b string) int { return cmp.Compare(size(b), size(a)) })
	withPoints := max(1, len(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return size(name) == 0 })))
	name, notes, err := c.layout.Variant.Choose(names[:withPoints])
	if err != nil {
		return nil, err
	}
	chosen := c.views[name]
	if s.note(notes); !c.layout.Variant.IsSensor {
		c.layout.BodyPart = name
	}
	for _, other := range names {
		if view := c.views[other]; view != chosen {
			chosen.skipped.add(view.skipped)
			chosen.skipped.OtherView += size(other) + total(view.excluded) + total(view.excludedUnnamed)
		}
	}
	chosen.seen = c.seen
	return chosen, nil
}
