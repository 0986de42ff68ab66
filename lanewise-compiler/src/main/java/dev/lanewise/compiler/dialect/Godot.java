package dev.lanewise.compiler.dialect;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@code .glsl} file of Godot's RenderingDevice: a section for each stage, and perhaps one that lists versions. */
public final class Godot {
    private static final Pattern SECTION = Pattern.compile("(?m)^[ \\t]*#\\[(\\w+)\\]");
    private static final Pattern VERSION = Pattern.compile("(?m)^[ \\t]*(\\w+)[ \\t]*=[ \\t]*\"(.*)\"");
    private static final Pattern DEFINE = Pattern.compile("#define[ \\t]+(\\w+)[ \\t]*([^#\\\\]*)");
    private static final String VERSIONS = "versions";

    private final String text;
    private final List<MatchResult> sections;

    private Godot(String text, List<MatchResult> sections) {
        this.text = text;
        this.sections = sections;
    }

    /** Returns null unless the text has sections. */
    public static @Nullable Godot of(String text) {
        List<MatchResult> sections = text.contains("#[")
                ? SECTION.matcher(SourceScan.withoutComments(text)).results().toList()
                : List.of();
        return sections.isEmpty() ? null : new Godot(text, sections);
    }

    /** Returns the names of the stages' sections, such as {@code compute}. */
    public List<String> stages() {
        return sections.stream()
                .map(section -> section.group(1))
                .filter(name -> !name.equals(VERSIONS))
                .toList();
    }

    /** Returns one section, behind as many empty lines as precede it. */
    public String section(String name) {
        for (int n = 0; n < sections.size(); n++) {
            if (sections.get(n).group(1).equals(name)) {
                int start = sections.get(n).end();
                int end = n + 1 < sections.size() ? sections.get(n + 1).start() : text.length();
                return "\n".repeat(SourceScan.lineAt(text, start) - 1)
                        + text.substring(start, end).replaceAll("(?m)^[ \\t]*#?VERSION_DEFINES\\b", "");
            }
        }
        return "";
    }

    /** Returns the macros of each version, in the order of the file. */
    public Map<String, Map<String, String>> versions() {
        Map<String, Map<String, String>> versions = new LinkedHashMap<>();
        for (Matcher version = VERSION.matcher(SourceScan.withoutComments(section(VERSIONS))); version.find(); ) {
            Map<String, String> macros = new LinkedHashMap<>();
            for (Matcher define = DEFINE.matcher(version.group(2)); define.find(); ) {
                macros.put(define.group(1), define.group(2).strip());
            }
            versions.put(version.group(1), macros);
        }
        return versions;
    }
}
