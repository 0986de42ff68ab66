package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModeLocalSize;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeLocalSizeId;
import static org.lwjgl.util.spvc.Spv.SpvOpExecutionMode;
import static org.lwjgl.util.spvc.Spv.SpvOpExecutionModeId;
import static org.lwjgl.util.spvc.Spv.SpvOpVariable;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassPushConstant;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassUniformConstant;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassWorkgroup;

import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the lines that declare workgroup sizes, shared variables, images and push constants, to which glslang gives none.
 * What is declared in an included file, or over several lines, may stay without.
 */
final class Declarations implements SpirvModule.Relocation {
    private static final Pattern COMMENT = Pattern.compile("//[^\\n]*+");
    private static final Pattern GLOBAL = Pattern.compile("\\b(?:(?:group)?shared|uniform|(?:RW)?Texture\\w++)\\b");
    private static final Pattern NAME = Pattern.compile("\\b(\\w++)\\s*+[\\[;,:]");

    private final SpirvModule module;
    private final Map<String, Location> variables = new HashMap<>();
    private final List<Location> workgroupSizes = new ArrayList<>();
    private final List<Location> pushConstants = new ArrayList<>();

    private Declarations(SpirvModule module, SourceText source) {
        this.module = module;
        List<String> lines =
                COMMENT.matcher(source.text()).replaceAll("").lines().toList();
        for (int n = 0; n < lines.size(); n++) {
            String line = lines.get(n);
            Location here = source.location(n + 1);
            if (line.contains("local_size_") || line.contains("numthreads")) {
                workgroupSizes.add(here);
            } else if (line.contains("push_constant")) {
                pushConstants.add(here);
            }
            Matcher global = GLOBAL.matcher(line);
            if (global.find()) {
                NAME.matcher(line)
                        .region(global.end(), line.length())
                        .results()
                        .forEach(name -> variables.putIfAbsent(name.group(1), here));
            }
        }
    }

    /** Returns the module with those lines, unless the source numbers its lines itself. */
    static SpirvModule locate(SpirvModule module, SourceText source) {
        return source.text().contains("#line") ? module : module.relocated(new Declarations(module, source));
    }

    @Override
    public Location locate(SpirvInstruction in, Location known) {
        if (known.line() != 0) {
            return known;
        }
        return switch (in.opcode()) {
            case SpvOpExecutionMode, SpvOpExecutionModeId ->
                in.operand(1) == SpvExecutionModeLocalSize || in.operand(1) == SpvExecutionModeLocalSizeId
                        ? only(workgroupSizes, known)
                        : known;
            case SpvOpVariable ->
                switch (in.operand(0)) {
                    case SpvStorageClassWorkgroup, SpvStorageClassUniformConstant ->
                        variables.getOrDefault(module.name(in.resultId()), known);
                    case SpvStorageClassPushConstant -> only(pushConstants, known);
                    default -> known;
                };
            default -> known;
        };
    }

    /** Of several, the preprocessor has chosen one. */
    private static Location only(List<Location> candidates, Location otherwise) {
        return candidates.size() == 1 ? candidates.getFirst() : otherwise;
    }
}
