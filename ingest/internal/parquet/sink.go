package parquet

import (
	"math"
	"strconv"

	"github.com/levyfit/levyfit/ingest/internal/cell"
	"github.com/levyfit/levyfit/ingest/internal/table"
)

// sink converts stored values into one column of a batch. A null is empty text.
type sink struct {
	float   func(row int, v float64) error
	integer func(row int, v int64) error
	text    func(row int, v []byte) error
}

func numberSink(c table.Column, out *[]float64) sink {
	float := func(row int, v float64) error {
		if math.IsInf(v, 0) {
			*out = append(*out, math.NaN())
			return cell.Invalid(row, c, strconv.AppendFloat(nil, v, 'g', -1, 64))
		}
		*out = append(*out, v)
		return nil
	}
	return sink{
		float:   float,
		integer: func(row int, v int64) error { return float(row, float64(v)) },
		text: func(row int, text []byte) error {
			v, ok := cell.Number(text)
			if !ok {
				*out = append(*out, math.NaN())
				return cell.Invalid(row, c, text)
			}
			return float(row, v)
		},
	}
}

func labelSink(out *table.Labels) sink {
	buf := make([]byte, 0, 32)
	var s sink
	s.text = func(_ int, v []byte) error {
		out.Append(v)
		return nil
	}
	s.float = func(row int, v float64) error { return s.text(row, strconv.AppendFloat(buf, v, 'f', -1, 64)) }
	s.integer = func(row int, v int64) error { return s.text(row, strconv.AppendInt(buf, v, 10)) }
	return s
}
