package dev.lanewise.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A line of built-ins.txt: what the specification says of one built-in. */
record SpecifiedBuiltIn(String name, String modelRule, String storageRule, String typeRule, List<Sample> legal) {
    private static final Map<String, List<String>> MODEL_SETS = new HashMap<>();
    static final List<SpecifiedBuiltIn> ALL = load();
    static final List<String> MODELS = MODEL_SETS.get("Any");

    private static List<SpecifiedBuiltIn> load() {
        try (InputStream in = SpecifiedBuiltIn.class.getResourceAsStream("built-ins.txt")) {
            List<SpecifiedBuiltIn> all = new ArrayList<>();
            for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
                if (line.startsWith("=")) {
                    List<String> words = List.of(line.substring(1).split(" ", -1));
                    MODEL_SETS.put(words.getFirst(), words.subList(1, words.size()));
                } else if (!line.startsWith("#")) {
                    all.add(parse(line.split(" \\| ", -1)));
                }
            }
            return all;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static SpecifiedBuiltIn parse(String[] columns) {
        List<Sample> legal = new ArrayList<>();
        for (String use : columns[3].split(" ", -1)) {
            String[] parts = use.replace("[]", "").split(":", -1);
            for (String model : MODEL_SETS.getOrDefault(parts[0], List.of(parts[0]))) {
                legal.add(new Sample(columns[0], model, parts[1], columns[1], use.endsWith("[]"), false));
            }
        }
        String[] rules = columns[2].split(" ", -1);
        return new SpecifiedBuiltIn(columns[0], rules[0], rules[1], rules[2], legal);
    }

    static SpecifiedBuiltIn named(String name) {
        return ALL.stream().filter(row -> row.name.equals(name)).findFirst().orElseThrow();
    }

    /** Returns the first legal use in a model. */
    Sample in(String model) {
        return legal.stream()
                .filter(use -> use.model().equals(model))
                .findFirst()
                .orElseThrow();
    }

    boolean allows(String model) {
        return legal.stream().anyMatch(use -> use.model().equals(model));
    }

    String vuid(String number) {
        return "VUID-" + name + "-" + name + "-" + number;
    }

    @Override
    public String toString() {
        return name;
    }
}
