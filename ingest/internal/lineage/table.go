package lineage

import (
	"context"
	"slices"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// Parents are the columns by which each row names itself and its predecessor.
type Parents struct {
	Frame, Number, ParentFrame, ParentNumber table.Column
}

// Scan is t.Scan with the first label, the track, replaced by the branch. A row
// cannot be named before all are known, so it emits a single batch.
func (p *Parents) Scan(ctx context.Context, t table.Table, req table.Request, emit func(*table.Batch) error) error {
	wanted := len(req.Numbers)
	req.Numbers = append(slices.Clone(req.Numbers), p.Frame, p.Number, p.ParentFrame, p.ParentNumber)
	all := table.NewBatch(req)
	if err := t.Scan(ctx, req, func(b *table.Batch) error { appendRows(all, b); return nil }); err != nil {
		return err
	}
	own := all.Numbers[wanted:]
	nodes, rows := make([]Node, len(all.Lines)), map[Node]int{}
	original := make([]int, len(nodes)) // of a row that repeats another
	for row := range nodes {
		node := Node{string(cell.ID(all.Labels[0].At(row))), own[0][row], own[1][row]}
		first, repeated := rows[node]
		if !repeated {
			nodes[row], rows[node], first = node, row, row
		}
		original[row] = first
	}
	var links []Link
	for row, node := range nodes {
		if parent, ok := rows[Node{node.Track, own[2][row], own[3][row]}]; ok {
			links = append(links, Link{parent, row})
		}
	}
	ids := Branches(nodes, links)
	all.Numbers, all.Labels[0] = all.Numbers[:wanted], table.Labels{}
	for _, row := range original {
		all.Labels[0].Append([]byte(ids[row]))
	}
	return emit(all)
}

func appendRows(to, from *table.Batch) {
	to.Lines = append(to.Lines, from.Lines...)
	for i, numbers := range from.Numbers {
		to.Numbers[i] = append(to.Numbers[i], numbers...)
	}
	for i := range from.Labels {
		for row := range from.Lines {
			to.Labels[i].Append(from.Labels[i].At(row))
		}
	}
}
