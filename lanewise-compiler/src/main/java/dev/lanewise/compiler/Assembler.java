package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvOpCapability;
import static org.lwjgl.util.spvc.Spv.SpvOpEntryPoint;
import static org.lwjgl.util.spvc.Spv.SpvOpExecutionMode;
import static org.lwjgl.util.spvc.Spv.SpvOpExecutionModeId;
import static org.lwjgl.util.spvc.Spv.SpvOpExtInstImport;
import static org.lwjgl.util.spvc.Spv.SpvOpExtension;
import static org.lwjgl.util.spvc.Spv.SpvOpMemberName;
import static org.lwjgl.util.spvc.Spv.SpvOpMemoryModel;
import static org.lwjgl.util.spvc.Spv.SpvOpName;
import static org.lwjgl.util.spvc.Spv.SpvOpSamplerImageAddressingModeNV;
import static org.lwjgl.util.spvc.Spv.SpvOpSource;
import static org.lwjgl.util.spvc.Spv.SpvOpSourceContinued;
import static org.lwjgl.util.spvc.Spv.SpvOpSourceExtension;
import static org.lwjgl.util.spvc.Spv.SpvOpString;

import dev.lanewise.compiler.AssemblyText.Statement;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns assembly into a module that keeps the text's lines, and its ids' numbers and names. */
final class Assembler {
    /** A longer id is left unnamed. */
    private static final int MAX_NAME_CHARS = 1024;

    private Assembler() {}

    static SpirvModule assemble(Native calls, SourceText source, @Nullable TargetEnv target) {
        int[] words = SpirvTools.assemble(calls, source, TargetEnv.SPV_1_6, true);
        if (Integer.compareUnsigned(words[3], SpirvModule.MAX_BOUND) > 0
                || source.text().contains("%0")) {
            words = SpirvTools.assemble(calls, source, TargetEnv.SPV_1_6, false);
        }
        List<Statement> statements = AssemblyText.statements(source);
        int least = AssemblyText.declaredMinorVersion(source.text());
        int[] assembled = words;
        words = target != null
                ? withVersion(words, target)
                : LowestVersion.compile(calls, source.text(), least, version -> withVersion(assembled, version));
        SpirvModule module = Words.read(words, source.file());
        // Instructions that are written as raw words cannot be matched with lines.
        return statements.size() == module.instructions().size() ? annotate(module, statements) : module;
    }

    private static int[] withVersion(int[] words, TargetEnv target) {
        int[] copy = words.clone();
        copy[1] = target.versionWord();
        return copy;
    }

    /** Adds an OpName for each id that has a name in the text alone, and gives each instruction its line. */
    private static SpirvModule annotate(SpirvModule module, List<Statement> statements) {
        int[] words = module.words();
        Words named = new Words(words);
        List<Integer> lines = new ArrayList<>();
        boolean namesAdded = false;
        int index = 0;
        for (int at = Words.HEADER; at < words.length; at = Words.next(words, at)) {
            if (!namesAdded && !mayPrecedeName(Words.opcode(words, at))) {
                namesAdded = true;
                for (SpirvInstruction in : module.instructions()) {
                    Statement statement = statements.get(in.index());
                    if (in.resultId() != 0
                            && isName(statement.result())
                            && module.name(in.resultId()).isEmpty()) {
                        named.add(SpvOpName, statement.result(), in.resultId());
                        lines.add(statement.line());
                    }
                }
            }
            named.copy(words, at);
            lines.add(statements.get(index++).line());
        }
        return Words.read(named.toArray(), module.file())
                .relocated((in, _) -> new Location(module.file(), lines.get(in.index())));
    }

    private static boolean isName(String id) {
        return !id.isEmpty() && id.length() <= MAX_NAME_CHARS && !Character.isDigit(id.charAt(0));
    }

    private static boolean mayPrecedeName(int opcode) {
        return switch (opcode) {
            case SpvOpCapability,
                    SpvOpExtension,
                    SpvOpExtInstImport,
                    SpvOpMemoryModel,
                    SpvOpSamplerImageAddressingModeNV,
                    SpvOpEntryPoint,
                    SpvOpExecutionMode,
                    SpvOpExecutionModeId,
                    SpvOpString,
                    SpvOpSourceExtension,
                    SpvOpSource,
                    SpvOpSourceContinued,
                    SpvOpName,
                    SpvOpMemberName -> true;
            default -> false;
        };
    }
}
