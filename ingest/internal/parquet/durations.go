package parquet

import (
	"encoding/base64"

	flatbuffers "github.com/google/flatbuffers/go"
)

// durationDigits finds the columns of durations, with the decimal places of a
// second that each one counts. Parquet has no such type: pandas and polars write
// bare integers, and keep the unit in a serialised Arrow schema. That is read
// directly, since Arrow v15 refuses a schema with any type newer than itself.
func durationDigits(arrowSchema string) map[string]int {
	data, err := base64.StdEncoding.DecodeString(arrowSchema)
	if err != nil || len(data) < 12 {
		return nil
	}
	if flatbuffers.GetInt32(data) == -1 { // a marker before the length
		data = data[4:]
	}
	data = data[4:]
	// The slots of Arrow's Message.fbs and Schema.fbs.
	const messageHeader, schemaFields, name, typeKind, typeDetail, durationUnit = 8, 6, 4, 8, 10, 4
	const duration, milliseconds = 18, 1
	message := flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}
	var schema, detail flatbuffers.Table
	message.Union(&schema, slot(message, messageHeader))
	digits := map[string]int{}
	fields := slot(schema, schemaFields)
	for i := range schema.VectorLen(fields) {
		field := flatbuffers.Table{Bytes: data, Pos: schema.Indirect(schema.Vector(fields) + flatbuffers.UOffsetT(4*i))}
		if field.GetByteSlot(typeKind, 0) == duration {
			field.Union(&detail, slot(field, typeDetail))
			digits[string(field.ByteVector(field.Pos+slot(field, name)))] = 3 * int(detail.GetInt16Slot(durationUnit, milliseconds)&3)
		}
	}
	return digits
}

func slot(t flatbuffers.Table, at flatbuffers.VOffsetT) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(at))
}
