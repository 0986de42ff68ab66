package dev.lanewise.cli.data;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.lanewise.cli.output.Json;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.StringJoiner;

/** A part of a buffer, seen with the shader's own types and names. What lies past the buffer's end is left out. */
public record BlockValue(Storage storage, Slots slots, long offset) implements Json.Streamed {
    /** A value of more scalars than this gets a line for each of its parts. */
    private static final int LINE_SCALARS = 16;

    private static final int ROW_SCALARS = 8;

    /** The member in which the compiler keeps the elements of an HLSL buffer. Its author never wrote it. */
    private static final String HLSL_ELEMENTS = "@data";

    /** Returns whether the block is an HLSL buffer, whose elements go by the name of its variable. */
    public boolean isHlslBuffer() {
        return slots.shape() instanceof Shape.Struct
                && length() == 1
                && nameOf(0).equals(HLSL_ELEMENTS);
    }

    /** Prints lines of {@code name = value}. A block that has no name of its own gives an empty one. */
    public void print(PrintWriter out, String name) {
        int length = length();
        boolean array = slots.shape() instanceof Shape.Sequence sequence && sequence.form() == Shape.Form.ARRAY;
        boolean flat = array && slots.parts().getFirst().shape() instanceof Shape.Scalar;
        if (flat && length > LINE_SCALARS) {
            for (int start = 0; start < length; start += ROW_SCALARS) {
                int end = Math.min(length, start + ROW_SCALARS);
                out.println("  " + name + "[" + start + ".." + (end - 1) + "] = " + joined(start, end, "[", "]"));
            }
        } else if (flat || (!array && !name.isEmpty() && slots.count() <= LINE_SCALARS)) {
            out.println("  " + name + " = " + inline());
        } else {
            for (int n = 0; n < length; n++) {
                boolean member = slots.shape() instanceof Shape.Struct;
                String step = member ? (name.isEmpty() ? "" : ".") + Ink.escape(nameOf(n)) : "[" + n + "]";
                if (part(n).exists()) {
                    part(n).print(out, member && nameOf(n).equals(HLSL_ELEMENTS) ? name : name + step);
                }
            }
        }
    }

    /** Returns the value on one line. */
    public String inline() {
        if (slots.shape() instanceof Shape.Sequence sequence) {
            boolean vector = sequence.form() == Shape.Form.VECTOR;
            return joined(0, length(), vector ? "(" : "[", vector ? ")" : "]");
        }
        return slots.shape() instanceof Shape.Struct ? joined(0, length(), "{", "}") : scalar();
    }

    private String joined(int start, int end, String open, String close) {
        StringJoiner text = new StringJoiner(", ", open, close);
        for (int n = start; n < end; n++) {
            if (part(n).exists()) {
                text.add(
                        (slots.shape() instanceof Shape.Struct ? Ink.escape(nameOf(n)) + ": " : "") + part(n).inline());
            }
        }
        return text.toString();
    }

    @Override
    public void writeTo(JsonGenerator json) throws IOException {
        if (slots.shape() instanceof Shape.Scalar) {
            String number = scalar();
            if (Character.isDigit(number.charAt(number.length() - 1))) {
                json.writeNumber(number);
            } else {
                json.writeString(number);
            }
        } else if (slots.shape() instanceof Shape.Struct) {
            json.writeStartObject();
            for (int n = 0; n < length(); n++) {
                if (part(n).exists()) {
                    json.writeFieldName(nameOf(n));
                    part(n).writeTo(json);
                }
            }
            json.writeEndObject();
        } else {
            json.writeStartArray();
            for (int n = 0, length = length(); n < length; n++) {
                part(n).writeTo(json);
            }
            json.writeEndArray();
        }
    }

    private String scalar() {
        NumberType type = slots.at(0).type();
        return type.format(storage.get((int) offset, type.bytes()));
    }

    private boolean exists() {
        return slots.count() > 0 && offset + slots.at(0).end() <= storage.size();
    }

    /** Returns the number of a struct's members, or of a sequence's elements that begin within the buffer. */
    private int length() {
        if (!(slots.shape() instanceof Shape.Sequence sequence)) {
            return slots.parts().size();
        } else if (!exists()) {
            return 0;
        }
        long fitting = 1 + (storage.size() - offset - slots.at(0).end()) / Math.max(1, sequence.stride());
        return (int) (sequence.length() == 0 ? fitting : Math.min(fitting, sequence.length()));
    }

    private BlockValue part(int n) {
        if (slots.shape() instanceof Shape.Struct struct) {
            return new BlockValue(
                    storage,
                    slots.parts().get(n),
                    offset + struct.members().get(n).offset());
        }
        long stride = ((Shape.Sequence) slots.shape()).stride();
        return new BlockValue(storage, slots.parts().getFirst(), offset + n * stride);
    }

    /** A stripped module has no names. */
    private String nameOf(int member) {
        String name = ((Shape.Struct) slots.shape()).members().get(member).name();
        return name.isEmpty() ? "_" + member : name;
    }
}
