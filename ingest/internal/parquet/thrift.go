package parquet

import (
	"context"
	"errors"

	"github.com/apache/thrift/lib/go/thrift"
)

// walker reads the Thrift structures that Arrow keeps to itself. Unlike Arrow's
// reader it allocates nothing on the word of a length in the file.
type walker struct{ *thrift.TCompactProtocol }

func newWalker(t thrift.TTransport) walker {
	return walker{thrift.NewTCompactProtocolConf(t, nil)}
}

// errSkip is a visitor's way to pass over a field.
var errSkip = errors.New("skip the field")

// fields calls visit on each field of a structure, to read or skip its value.
func (w walker) fields(visit func(id int16, kind thrift.TType) error) error {
	ctx := context.Background()
	if _, err := w.ReadStructBegin(ctx); err != nil {
		return err
	}
	for {
		_, kind, id, err := w.ReadFieldBegin(ctx)
		if err != nil {
			return err
		}
		if kind == thrift.STOP {
			return w.ReadStructEnd(ctx)
		}
		if err = visit(id, kind); errors.Is(err, errSkip) {
			err = w.Skip(ctx, kind)
		}
		if err != nil {
			return err
		}
	}
}

// integers returns a visitor that stores each 32-bit or boolean field through
// the pointer at its id, counted from 1.
func (w walker) integers(to ...*int32) func(int16, thrift.TType) error {
	return func(id int16, kind thrift.TType) (err error) {
		switch {
		case id < 1 || int(id) > len(to) || to[id-1] == nil:
			return errSkip
		case kind == thrift.I32:
			*to[id-1], err = w.ReadI32(context.Background())
		case kind == thrift.BOOL:
			var set bool
			*to[id-1] = 0
			if set, err = w.ReadBool(context.Background()); set {
				*to[id-1] = 1
			}
		default:
			return errSkip
		}
		return err
	}
}
