package dev.lanewise.script.model;

import dev.lanewise.memory.Storage;

/** What a buffer holds at the start. Whatever it does not cover is zero. */
public sealed interface Contents {
    Contents ZERO = new Values(new long[0]);

    /** Writes the contents to the first {@code size} bytes of a storage. */
    void write(DataType type, Storage storage, int size);

    /** The bits of consecutive values. Those that do not fit are left out. */
    record Values(long[] bits) implements Contents {
        @Override
        public void write(DataType type, Storage storage, int size) {
            long count = Math.min(bits.length, valuesIn(type, size));
            for (int index = 0; index < count; index++) {
                type.set(storage, 0, index, bits[index]);
            }
        }
    }

    /** The bytes of a file. */
    record Bytes(byte[] bytes) implements Contents {
        @Override
        public void write(DataType type, Storage storage, int size) {
            for (int at = 0; at < Math.min(bytes.length, size); at++) {
                storage.set(at, 1, bytes[at]);
            }
        }
    }

    /** The same bits, one for each field, in every element. */
    record Fill(long[] element) implements Contents {
        @Override
        public void write(DataType type, Storage storage, int size) {
            for (int field = 0; field < element.length; field++) {
                for (int at = 0; element[field] != 0 && at <= size - type.size(); at += type.size()) {
                    type.set(storage, at, field, element[field]);
                }
            }
        }
    }

    /** Integers that wrap around. */
    record IntegerSeries(long start, long step) implements Contents {
        @Override
        public void write(DataType type, Storage storage, int size) {
            for (long index = 0; index < valuesIn(type, size); index++) {
                type.set(storage, 0, index, start + index * step);
            }
        }
    }

    /** Floats that are summed as doubles. */
    record FloatSeries(double start, double step) implements Contents {
        @Override
        public void write(DataType type, Storage storage, int size) {
            double value = start;
            for (long index = 0; index < valuesIn(type, size); index++) {
                type.set(storage, 0, index, type.field(index).scalar().encode(value));
                value += step;
            }
        }
    }

    private static long valuesIn(DataType type, int size) {
        return (long) (size / type.size()) * type.fields().size();
    }
}
