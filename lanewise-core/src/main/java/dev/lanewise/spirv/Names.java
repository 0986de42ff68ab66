package dev.lanewise.spirv;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The specification's names of enumerants, for messages. The table is loaded on first use. */
public enum Names {
    OPCODE("Op"),
    CAPABILITY("Capability"),
    BUILT_IN("BuiltIn"),
    STORAGE_CLASS("StorageClass"),
    EXECUTION_MODEL("ExecutionModel"),
    EXECUTION_MODE("ExecutionMode"),
    DECORATION("Decoration");

    private final String section;

    Names(String section) {
        this.section = section;
    }

    /** Returns a name such as {@code OpIAdd} or {@code Float16}, or the kind and the number where there is none. */
    public String of(int number) {
        String name = all().get(number);
        return name != null ? name : section + Integer.toUnsignedString(number);
    }

    /** Returns every name of this kind, in the order of the numbers. */
    public Map<Integer, String> all() {
        return Collections.unmodifiableMap(Objects.requireNonNull(Table.SECTIONS.get(section)));
    }

    private static final class Table {
        static final Map<String, Map<Integer, String>> SECTIONS = load();

        private static Map<String, Map<Integer, String>> load() {
            try (InputStream in = Objects.requireNonNull(Names.class.getResourceAsStream("names.txt"))) {
                return parse(new String(in.readAllBytes(), StandardCharsets.US_ASCII));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static Map<String, Map<Integer, String>> parse(String text) {
            Map<String, Map<Integer, String>> sections = new HashMap<>();
            Map<Integer, String> names = new TreeMap<>();
            String prefix = "";
            int number = 0;
            for (String row : text.split("\n", 0)) {
                String line = row.strip();
                if (line.startsWith("[")) {
                    names = new TreeMap<>();
                    sections.put(line.substring(1, line.length() - 1), names);
                    prefix = line.equals("[Op]") ? "Op" : "";
                } else if (!line.startsWith("#")) {
                    int space = line.indexOf(' ');
                    number = space < 0 ? number + 1 : Integer.parseInt(line, 0, space, 10);
                    names.put(number, prefix.concat(line.substring(space + 1)));
                }
            }
            return sections;
        }
    }
}
