package dev.lanewise.script.parse;

import dev.lanewise.image.Format;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Scalar;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** AmberScript's data types, and its {@code STRUCT} command. */
final class AmberTypes {
    private static final String EXPECTED = "a data type such as uint32, vec4<float>, R8G8B8A8_UNORM or a STRUCT's name";

    private final Words words;
    private final Names<TypeSyntax> structs;

    AmberTypes(Words words) {
        this.words = words;
        this.structs = new Names<>("structure", words);
    }

    static Format format(Words words) {
        String what = "a format such as R8G8B8A8_UNORM";
        String word = words.next(what);
        Format format = Format.find(word);
        if (format == null) {
            throw words.unexpected(what, word);
        }
        return format;
    }

    static @Nullable Scalar scalar(String word) {
        for (Scalar scalar : Scalar.values()) {
            if (scalar.word().equals(word)) {
                return scalar;
            }
        }
        return null;
    }

    /** Takes a type and the STD140 or STD430 that may follow it. */
    DataType dataType() {
        String name = words.next(EXPECTED);
        boolean std140 = !words.accept("STD430") && words.accept("STD140");
        Format format = Format.find(name);
        return format != null ? TypeLayout.of(format) : TypeLayout.of(words, name, syntax(name), std140);
    }

    void struct() {
        String name = structs.takeNew();
        int line = words.line();
        int stride = words.accept("STRIDE") ? words.positive("a stride") : 0;
        words.end();
        List<TypeSyntax.Member> members = new ArrayList<>();
        while (words.moreInBlock("STRUCT", line)) {
            words.requireRoom(members.size(), Limits.MAX_DECLARATIONS, "members");
            members.add(member());
        }
        if (members.isEmpty()) {
            throw words.unexpected("a member", "END");
        }
        structs.put(name, new TypeSyntax.Struct(members, stride));
    }

    private TypeSyntax.Member member() {
        TypeSyntax type = syntax(words.next(EXPECTED));
        String name = words.next("a name for the member");
        int offset = -1;
        int arrayStride = 0;
        int matrixStride = 0;
        while (words.moreOnLine()) {
            switch (words.oneOf("OFFSET", "ARRAY_STRIDE", "MATRIX_STRIDE")) {
                case "OFFSET" -> offset = words.natural("an offset");
                case "ARRAY_STRIDE" -> arrayStride = words.positive("a stride");
                default -> matrixStride = words.positive("a stride");
            }
        }
        return new TypeSyntax.Member(name, type, offset, arrayStride, matrixStride);
    }

    private TypeSyntax syntax(String name) {
        int bracket = name.endsWith("]") ? name.indexOf('[') : -1;
        String base = bracket < 0 ? name : name.substring(0, bracket);
        TypeSyntax element = structs.find(base) != null ? structs.find(base) : numeric(base);
        String digits = bracket < 0 ? "" : name.substring(bracket + 1, name.length() - 1);
        Long length = digits.isEmpty() ? Long.valueOf(1) : Numbers.integer(digits);
        if (element == null || length == null || length < 1 || length > Integer.MAX_VALUE) {
            throw words.unexpected(EXPECTED, name);
        }
        return bracket < 0 ? element : new TypeSyntax.Array(element, length.intValue());
    }

    private static @Nullable TypeSyntax numeric(String name) {
        int open = name.endsWith(">") ? name.indexOf('<') : -1;
        Scalar scalar = scalar(open < 0 ? name : name.substring(open + 1, name.length() - 1));
        if (scalar == null) {
            return null;
        }
        return open < 0 ? new TypeSyntax.Numeric(scalar, 1, 1) : composite(scalar, name.substring(0, open));
    }

    /** Returns the type of a name such as vec3, mat2 or mat2x4, or null. */
    static TypeSyntax.@Nullable Numeric composite(Scalar scalar, String name) {
        if (name.length() != 4 && !(name.length() == 6 && name.startsWith("mat") && name.charAt(4) == 'x')) {
            return null;
        }
        int columns = name.charAt(3) - '0';
        int rows = name.charAt(name.length() - 1) - '0';
        if (columns < 2 || columns > 4 || rows < 2 || rows > 4) {
            return null;
        }
        if (name.startsWith("vec")) {
            return new TypeSyntax.Numeric(scalar, 1, rows);
        }
        return name.startsWith("mat") ? new TypeSyntax.Numeric(scalar, columns, rows) : null;
    }
}
