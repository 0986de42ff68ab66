package dev.lanewise.script.parse;

import dev.lanewise.image.Format;
import dev.lanewise.script.model.Binding;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Contents;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.Scalar;
import dev.lanewise.script.model.Tolerance;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** VkScript's {@code ssbo}, {@code uniform} and {@code probe ssbo} commands. A buffer is named {@code SET:BINDING}. */
final class VkScriptBuffers {
    private static final String PUSH_CONSTANTS = "push_constants";

    /** The name of each {@link Scalar} in GLSL, and the prefix of its vectors. */
    private static final List<String> SCALARS = List.of(
            "int8_t",
            "int16_t",
            "int",
            "int64_t",
            "uint8_t",
            "uint16_t",
            "uint",
            "uint64_t",
            "float16_t",
            "float",
            "double");

    private static final List<String> PREFIXES =
            List.of("i8", "i16", "i", "i64", "u8", "u16", "u", "u64", "f16", "", "d");

    private static final List<String> OPERATORS = List.of("==", "~=", "!=", "<", "<=", ">", ">=");

    /** One buffer. Its size counts elements of the first type that is used with it, even by a later command. */
    private static final class Slot {
        final String name;
        final int line;

        @Nullable
        DataType type;

        long elements;
        long grown;

        Slot(String name, int line) {
            this.name = name;
            this.line = line;
        }
    }

    private List<Binding> bindings = new ArrayList<>();
    private final Words words;
    private final Buffers buffers;
    private final Names<Slot> slots;

    VkScriptBuffers(Words words, Buffers buffers) {
        this.words = words;
        this.buffers = buffers;
        this.slots = new Names<>("buffer", words);
    }

    /** Returns the type of a name such as uint, i16vec2 or dmat2x3, or null. */
    static TypeSyntax.@Nullable Numeric type(String name) {
        if (SCALARS.contains(name)) {
            return new TypeSyntax.Numeric(Scalar.values()[SCALARS.indexOf(name)], 1, 1);
        }
        int stem = Math.max(name.indexOf("vec"), name.indexOf("mat"));
        if (stem < 0 || !PREFIXES.contains(name.substring(0, stem))) {
            return null;
        }
        Scalar scalar = Scalar.values()[PREFIXES.indexOf(name.substring(0, stem))];
        return name.length() == stem + 3
                ? new TypeSyntax.Numeric(scalar, 1, 1)
                : AmberTypes.composite(scalar, name.substring(stem));
    }

    /** Takes the rest of an {@code ssbo} command, which gives either data or a size. */
    @Nullable
    Command storage() {
        int line = words.line();
        Slot slot = slot(false);
        if (words.accept("subdata")) {
            return write(line, slot, dataType(false));
        }
        slot.elements = words.natural("subdata or a size");
        return null;
    }

    Command uniform() {
        int line = words.line();
        return words.accept("ubo")
                ? write(line, slot(true), dataType(true))
                : write(line, named(PUSH_CONSTANTS), dataType(false));
    }

    Command probe(int line, List<Tolerance> tolerances) {
        DataType type = dataType(false);
        Slot slot = slots.get(bindingName());
        if (slot.type == null) {
            slot.type = type;
        }
        int offset = words.natural("an offset");
        Expectation.Comparison comparison =
                Expectation.Comparison.values()[OPERATORS.indexOf(words.oneOf(OPERATORS.toArray(new String[0])))];
        long[] expected = whole(type, Numbers.expected(words, type, 0));
        return new Expectation.Values(line, slot.name, type, offset, 0, comparison, expected, tolerances);
    }

    List<Binding> bindings() {
        return bindings;
    }

    @Nullable
    String pushConstants() {
        return slots.find(PUSH_CONSTANTS) == null ? null : PUSH_CONSTANTS;
    }

    /** Declares the buffers, now that their types are known. */
    void finish() {
        bindings = List.copyOf(bindings);
        for (Slot slot : slots.all().values()) {
            DataType type = slot.type == null ? DataType.of(Format.of("R8_SINT")) : slot.type;
            words.rewindTo(slot.line);
            buffers.put(slot.line, slot.name, type, slot.elements * type.size(), null, Contents.ZERO);
            buffers.reserve(Math.max(0, slot.grown - slot.elements * type.size()));
        }
    }

    private Command write(int line, Slot slot, DataType type) {
        if (slot.type == null) {
            slot.type = type;
        }
        int offset = words.natural("an offset");
        Numbers numbers = new Numbers();
        do {
            numbers.take(words, type);
        } while (words.moreOnLine());
        Command.Write write = new Command.Write(line, slot.name, offset, type, whole(type, numbers.toArray()));
        slot.grown = Math.max(slot.grown, write.end());
        return write;
    }

    private long[] whole(DataType type, long[] values) {
        if (values.length % type.fields().size() != 0) {
            throw words.error("expected a multiple of " + type.fields().size() + " values for " + type.name()
                    + ", found " + values.length);
        }
        return values;
    }

    private DataType dataType(boolean std140) {
        String what = "a type such as uint, vec4 or mat2x3";
        String name = words.next(what);
        TypeSyntax type = type(name);
        if (type == null) {
            throw words.unexpected(what, name);
        }
        return TypeLayout.of(words, name, type, std140);
    }

    private Slot slot(boolean uniform) {
        String name = bindingName();
        if (slots.find(name) == null) {
            int colon = name.indexOf(':');
            bindings.add(new Binding(
                    words.line(),
                    Integer.parseInt(name.substring(0, colon)),
                    Integer.parseInt(name.substring(colon + 1)),
                    List.of(new Binding.Range(name, uniform, 0, Binding.Range.WHOLE))));
        }
        return named(name);
    }

    private Slot named(String name) {
        if (slots.find(name) == null) {
            slots.put(slots.requireNew(name), new Slot(name, words.line()));
        }
        return slots.get(name);
    }

    private String bindingName() {
        String what = "a binding such as 2 or 0:2";
        String word = words.next(what);
        int colon = word.indexOf(':');
        Long set = Numbers.integer(colon < 0 ? "0" : word.substring(0, colon));
        Long binding = Numbers.integer(word.substring(colon + 1));
        if (set == null || binding == null || (set | binding) >>> 31 != 0) {
            throw words.unexpected(what, word);
        }
        return set + ":" + binding;
    }
}
