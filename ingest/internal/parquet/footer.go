package parquet

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"

	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/thrift/lib/go/thrift"
)

// footer is a file's metadata.
type footer struct {
	*metadata.FileMetaData
	// geometries lists the columns of Parquet's own GEOMETRY and GEOGRAPHY types.
	geometries []nativeGeometry
}

type nativeGeometry struct{ name, crs string }

func readFooter(r *io.SectionReader) (*footer, error) {
	var end [8]byte
	if _, err := r.ReadAt(end[:], r.Size()-8); err != nil || string(end[4:]) != Magic {
		return nil, errors.New("its end is missing, as if it was cut short")
	}
	size := int64(binary.LittleEndian.Uint32(end[:]))
	if size > min(r.Size()-12, maxPageBytes) {
		return nil, errors.New("the footer has an impossible size")
	}
	data := make([]byte, size)
	if _, err := r.ReadAt(data, r.Size()-8-size); err != nil {
		return nil, err
	}
	f := &footer{}
	data, err := f.withoutNewTypes(data)
	if err == nil {
		f.FileMetaData, err = metadata.NewFileMetaData(data, nil)
	}
	return f, err
}

// The Thrift field ids that are needed of the footer.
const (
	fieldSchema      = 2
	fieldName        = 4
	fieldChildren    = 5
	fieldLogicalType = 10
	typeFloat16      = 15 // the last logical type that Arrow v15 knows
	typeGeometry     = 17
	typeGeography    = 18
)

// footerEditor copies a footer, leaving parts out.
type footerEditor struct {
	walker
	*footer
	data, kept []byte
	unread     *bytes.Buffer
	// copied is how much of data has been dealt with.
	copied int
}

func (e *footerEditor) offset() int { return len(e.data) - e.unread.Len() }

// withoutNewTypes checks the structure of a footer, and removes the logical types
// that would make Arrow refuse the whole file, even in a column that is not used.
func (f *footer) withoutNewTypes(data []byte) ([]byte, error) {
	e := &footerEditor{footer: f, data: data, unread: bytes.NewBuffer(data)}
	e.walker = newWalker(&thrift.TMemoryBuffer{Buffer: e.unread})
	err := e.fields(func(id int16, kind thrift.TType) error {
		if id != fieldSchema || kind != thrift.LIST {
			return errSkip
		}
		_, n, err := e.ReadListBegin(context.Background())
		for i := 0; i < n && err == nil; i++ {
			err = e.schemaElement(n)
		}
		return err
	})
	return append(e.kept, data[e.copied:]...), err
}

func (e *footerEditor) schemaElement(elements int) error {
	ctx := context.Background()
	var name string
	start, cut := e.offset(), false
	return e.fields(func(id int16, kind thrift.TType) (err error) {
		switch {
		case id == fieldName && kind == thrift.STRING:
			name, err = e.ReadString(ctx)
		case id == fieldChildren && kind == thrift.I32:
			var n int32
			if n, err = e.ReadI32(ctx); int(n) > elements {
				err = errors.New("the schema is damaged")
			}
		case id == fieldLogicalType && kind == thrift.STRUCT:
			cut, err = e.logicalType(name)
		default:
			err = e.Skip(ctx, kind)
		}
		if cut { // later fields go too, since their ids are stored as differences
			e.kept, e.copied = append(e.kept, e.data[e.copied:start]...), e.offset()
		}
		start = e.offset()
		return err
	})
}

// logicalType reads a column's type, and reports whether Arrow lacks it.
func (e *footerEditor) logicalType(column string) (unknown bool, err error) {
	err = e.fields(func(id int16, kind thrift.TType) error {
		unknown = id > typeFloat16
		if id != typeGeometry && id != typeGeography || kind != thrift.STRUCT {
			return errSkip
		}
		g := nativeGeometry{name: column}
		err := e.fields(func(id int16, kind thrift.TType) (err error) {
			if id != 1 || kind != thrift.STRING {
				return errSkip
			}
			g.crs, err = e.ReadString(context.Background())
			return err
		})
		e.geometries = append(e.geometries, g)
		return err
	})
	return unknown, err
}

// value returns the metadata stored under a key, or "".
func (f *footer) value(key string) string {
	for _, entry := range f.KeyValueMetadata() {
		if entry.Key == key {
			return entry.GetValue()
		}
	}
	return ""
}
