package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Keeps the manual true. Every command in a code block must parse, and one that uses {@code examples/} must run. After
 * a {@code $} prompt it must also print what is shown, where a line of {@code ...} stands for any lines. The
 * programs under {@code exec} are the reader's own, so those commands are only parsed.
 */
class DocsTest {
    private static final Path ROOT = Path.of(Files.isDirectory(Path.of("docs")) ? "." : "..");
    private static final Path ARCHIVE_README = ROOT.resolve("lanewise-cli/src/dist/README.md");
    private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```");
    private static final Pattern COMMAND = Pattern.compile("(\\$ )?(?:\\./|bin/)?lanewise (.*?)(?: +[>|#].*)?");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");
    private static final Pattern PATH = Pattern.compile("(?<=^|=|:)(?=[\\w./-]+(\\.[a-z]\\w+|/)$|examples)");

    @TempDir
    Path folder;

    @TestFactory
    List<DynamicTest> commandsWorkAsShown() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("examples"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(ROOT.relativize(file).toString()));
            }
        }
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(Stream.of(ROOT.resolve("README.md"), ARCHIVE_README), docs)
                    .filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList()) {
                BLOCK.matcher(Files.readString(page)).results().forEach(block -> addTests(block.group(2), tests));
            }
        }
        assertTrue(tests.size() > 10);
        return tests;
    }

    private void addTests(String block, List<DynamicTest> tests) {
        List<String> lines = block.replace("\\\n", " ").lines().toList();
        for (int at = 0; at < lines.size(); at++) {
            Matcher command = COMMAND.matcher(lines.get(at));
            if (command.matches()) {
                List<String> shown = lines.stream()
                        .skip(at + 1L)
                        .takeWhile(line -> !line.startsWith("$ "))
                        .map(line -> line.strip().equals("...") ? ">> >>" : line)
                        .toList();
                tests.add(DynamicTest.dynamicTest(
                        lines.get(at), () -> run(command.group(2), command.group(1) != null, shown)));
            }
        }
    }

    private void run(String arguments, boolean prompted, List<String> shown) {
        String prefix = folder + File.separator;
        String[] words = WORD.matcher(arguments)
                .results()
                .map(word -> PATH.matcher(unquoted(word)).replaceFirst(Matcher.quoteReplacement(prefix)))
                .toArray(String[]::new);
        if (words[0].equals("exec")) {
            Commands.all().parseArgs(words);
            return;
        }
        Call call = Call.of((Object[]) words);
        String said = (call.err() + call.out()).replace(prefix, "");
        assertFalse(
                said.startsWith("lanewise: error") || said.contains("\"file\":\"lanewise\",\"status\":\"error\""),
                said);
        if (arguments.contains("examples")) {
            assertTrue(call.exitCode() <= 1, said);
        }
        if (prompted) {
            assertLinesMatch(shown, said.lines().toList(), said);
        }
    }

    private static String unquoted(MatchResult word) {
        return word.group(word.group(3) != null ? 3 : word.group(2) != null ? 2 : 1);
    }

    /** The archive has its own README, the manual and the examples, so a page may link to nothing else. */
    @Test
    void everyLinkLeadsSomewhereInTheArchiveToo() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(ROOT.resolve("README.md"), ARCHIVE_README));
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            docs.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
        }
        List<String> broken = new ArrayList<>();
        for (Path page : pages) {
            String prose = BLOCK.matcher(Files.readString(page)).replaceAll("").replaceAll("`[^`\n]*`", "");
            for (MatchResult link : LINK.matcher(prose).results().toList()) {
                Path from = page.equals(ARCHIVE_README) ? ROOT.resolve("README.md") : page;
                Path target = link.group(1).isEmpty() ? page : from.resolveSibling(link.group(1));
                String inRoot = ROOT.normalize().relativize(target.normalize()).toString();
                boolean shipped = page.equals(ROOT.resolve("README.md"))
                        || inRoot.startsWith("docs")
                        || inRoot.startsWith("examples");
                if (!shipped
                        || !Files.exists(target)
                        || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
                    broken.add(page.getFileName() + ": " + link.group());
                }
            }
        }
        assertEquals(List.of(), broken);
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line ->
                        line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
                .toList();
    }

    @Test
    void theApisExamplePrintsWhatItSays() throws Exception {
        String source = BLOCK.matcher(Files.readString(ROOT.resolve("docs/api.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(2);
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "--enable-native-access=ALL-UNNAMED",
                        "--class-path=" + System.getProperty("java.class.path"),
                        Files.writeString(folder.resolve("Count.java"), source).toString())
                .redirectErrorStream(true)
                .start();
        assertEquals(List.of("8"), java.inputReader().lines().toList());
    }
}
