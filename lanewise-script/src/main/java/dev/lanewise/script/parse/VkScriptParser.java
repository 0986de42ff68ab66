package dev.lanewise.script.parse;

import dev.lanewise.compiler.Language;
import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.Stage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.model.ShaderCode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The sections of a VkScript. They may come in any order; the tests are read last. */
final class VkScriptParser {
    private static final String DEPTH_BUFFER = "depth_buffer";
    private static final String SECTIONS = "a section such as [require], [compute shader], [vertex data] or [test]";

    private final String file;
    private final String text;
    private final Words words;
    private final Buffers buffers;
    private final GraphicsDraft graphics = new GraphicsDraft(null);
    private final List<Requirement> requirements = new ArrayList<>();
    private final Map<Stage, Attached> stages = new EnumMap<>(Stage.class);
    private final List<SourceText> tests = new ArrayList<>();

    VkScriptParser(String file, String text) {
        this.file = file;
        this.text = text;
        this.words = new Words(file, text, 1);
        this.buffers = new Buffers(words);
    }

    Script parse() {
        if (!words.more()) {
            throw words.error("the file is empty: expected #!amber on the first line, or " + SECTIONS);
        }
        if (!words.peek().startsWith("[")) {
            throw words.unexpected("#!amber on the first line, or " + SECTIONS, words.next(""));
        }
        int line = 1;
        int header = -1;
        int headerLine = 0;
        for (int at = 0; at <= text.length(); at = endOfLine(at) + 1, line++) {
            if (text.startsWith("[", at) && !text.startsWith("[[", at)) {
                section(header, headerLine, at);
                header = at;
                headerLine = line;
            }
        }
        if (header < 0) {
            throw words.unexpected("a section's header at the start of its line", words.next(""));
        }
        section(header, headerLine, text.length());
        List<ShaderCode> shaders = new ArrayList<>();
        stages.values().forEach(stage -> shaders.add(stage.shader()));
        VkScriptTest test = new VkScriptTest(words, buffers, graphics, stages, requirements);
        for (SourceText section : tests) {
            words.restart(section);
            test.parse();
        }
        List<Command> commands = test.finish();
        return new Script(file, requirements, buffers.names.all(), Map.of(), shaders, commands);
    }

    /** Reads the section whose header starts at {@code start}, unless that is -1. */
    private void section(int start, int line, int end) {
        if (start < 0) {
            return;
        }
        Location location = new Location(file, line);
        String header = text.substring(start, endOfLine(start));
        if (header.indexOf(']') < 0) {
            throw LanewiseException.input(location, "expected ] to close the section's header");
        }
        String name = header.substring(1, header.indexOf(']')).strip();
        SourceText body = new SourceText(file, line + 1, text.substring(Math.min(endOfLine(start) + 1, end), end));
        words.restart(body);
        switch (name) {
            case "comment" -> {}
            case "require" -> require();
            case "test" -> tests.add(body);
            case "indices" ->
                graphics.indexData =
                        new Graphics.IndexData(VkScriptVertices.indices(words, buffers), 4, 0, Graphics.WHOLE);
            case "vertex data" -> VkScriptVertices.attributes(words, buffers, graphics.vertexData);
            default -> shader(location, name, body);
        }
    }

    private void shader(Location location, String header, SourceText body) {
        int word = header.indexOf(" shader");
        Stage stage = word < 0
                ? null
                : Stage.parse(header.substring(0, word).replace(' ', '_')).orElse(null);
        String format =
                word < 0 ? "" : header.substring(word + " shader".length()).strip();
        if (stage == Stage.VERTEX && format.equals("passthrough")) {
            stages.put(stage, Attached.of(location.line(), stage, ShaderForms.passthrough(location, header)));
            return;
        }
        if (stage == null || !List.of("", "spirv", "spirv hex").contains(format)) {
            throw LanewiseException.input(location, "expected " + SECTIONS + ", found " + Words.quote(header));
        }
        if (stages.containsKey(stage)) {
            throw LanewiseException.input(location, "there is already a " + AmberStages.word(stage) + " shader");
        }
        ShaderCode.Body code = format.equals("spirv hex")
                ? ShaderForms.hex(body)
                : new ShaderCode.Text(format.isEmpty() ? Language.GLSL : Language.ASSEMBLY, body);
        stages.put(
                stage, Attached.of(location.line(), stage, new ShaderCode(location.line(), header, stage, code, null)));
    }

    private void require() {
        while (words.more()) {
            String name = words.next("a requirement");
            switch (name) {
                case "framebuffer" -> attachment(Buffers.FRAMEBUFFER, false);
                case "depthstencil" -> graphics.depthStencil = attachment(DEPTH_BUFFER, true);
                case "fence_timeout" -> words.bits("a number of milliseconds");
                case "fbsize" -> {
                    graphics.width = words.positive("a width");
                    graphics.height = words.positive("a height");
                }
                default -> {
                    words.requireRoom(requirements.size(), Limits.MAX_DECLARATIONS, "requirements");
                    Requirement.Category category =
                            name.startsWith("VK_") ? Requirement.Category.EXTENSION : Requirement.Category.FEATURE;
                    requirements.add(new Requirement(words.line(), category, name));
                }
            }
            words.end();
        }
    }

    private String attachment(String name, boolean depthStencil) {
        buffers.putEmpty(words.line(), name, DataType.of(AmberTypes.format(words)));
        return buffers.attachable(name, depthStencil);
    }

    private int endOfLine(int from) {
        int end = text.indexOf('\n', from);
        return end < 0 ? text.length() : end;
    }
}
