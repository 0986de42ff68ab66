package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the checks on faulty scripts, in folders by kind, and on sound ones. Both are model-written and model-labelled. */
class FaultsTest {
    private static final Path FOLDER = Path.of("src/test/resources/faults");

    static List<Path> faulty() throws IOException {
        List<Path> scripts = new ArrayList<>(scripts(".bug.amber"));
        scripts.removeAll(unportable());
        return scripts;
    }

    static List<Path> unportable() throws IOException {
        List<Path> scripts = new ArrayList<>();
        for (Path script : scripts(".bug.amber")) {
            if (Files.readAllLines(script).contains("# Found by: the sweep")) {
                scripts.add(script);
            }
        }
        return scripts;
    }

    static List<Path> sound() throws IOException {
        return scripts(".ok.amber");
    }

    private static List<Path> scripts(String ending) throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER)) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("faulty")
    void findsOneFaultOfTheRightKindAtTheMarkedLine(Path script) throws IOException {
        List<String> lines = Files.readAllLines(script);
        Call call = Call.of("test", "--check", "--format", "json", script.toString());

        assertEquals(1, ((List<?>) call.json("results", 0, "findings")).size(), call.out());
        Map<?, ?> finding = (Map<?, ?>) call.json("results", 0, "findings", 0);
        assertEquals(script.getName(script.getNameCount() - 2).toString(), finding.get("kind"));
        assertEquals(lines.contains("# Severity: warning") ? "warning" : "error", finding.get("severity"));
        List<Object> places = new ArrayList<>((List<?>) finding.get("related"));
        places.add(finding);
        assertTrue(
                places.stream()
                        .map(place -> lines.get(Integer.parseInt(String.valueOf(((Map<?, ?>) place).get("line"))) - 1))
                        .anyMatch(line -> line.endsWith("// <- here")),
                call.out());
    }

    @ParameterizedTest
    @MethodSource("unportable")
    void blamesTheRightAxisOnceWithinALineOfTheMark(Path script) throws IOException {
        List<String> lines = Files.readAllLines(script);
        Call call = Call.of("check", "--format", "json", script.toString());

        assertEquals("fail", call.json("results", 0, "status"));
        String kind = script.getName(script.getNameCount() - 2).toString();
        List<Integer> blamed = ((List<?>) call.json("results", 0, "findings"))
                .stream()
                        .filter(finding -> kind.equals(((Map<?, ?>) finding).get("kind")))
                        .map(finding -> Integer.valueOf(String.valueOf(((Map<?, ?>) finding).get("line"))))
                        .toList();
        assertEquals(1, blamed.size(), call.out());
        assertTrue(
                lines.subList(blamed.getFirst() - 2, blamed.getFirst() + 1).stream()
                        .anyMatch(line -> line.endsWith("// <- here")),
                call.out());
    }

    @ParameterizedTest
    @MethodSource("sound")
    void findsNothingOnAnyDevice(Path script) {
        Call call = Call.of("check", "--format", "json", script.toString());

        assertEquals(List.of(), call.json("results", 0, "findings"));
        assertEquals("pass", call.json("results", 0, "status"));
    }
}
