package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordNoPerspAMD;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordPullModelAMD;
import static org.lwjgl.util.spvc.Spv.SpvDecorationBuiltIn;
import static org.lwjgl.util.spvc.Spv.SpvOpAccessChain;
import static org.lwjgl.util.spvc.Spv.SpvOpCapability;
import static org.lwjgl.util.spvc.Spv.SpvOpDecorate;
import static org.lwjgl.util.spvc.Spv.SpvOpExtension;
import static org.lwjgl.util.spvc.Spv.SpvOpLoad;
import static org.lwjgl.util.spvc.Spv.SpvOpMemberDecorate;
import static org.lwjgl.util.spvc.Spv.SpvOpStore;
import static org.lwjgl.util.spvc.Spv.SpvOpVariable;
import dev.lanewise.compiler.SpirvTools.Diagnostic;
import dev.lanewise.compiler.ValidationOptions.Feature;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.rules.BuiltInRules;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the validator of SPIRV-Tools and turns what it says into findings. It stops at its first error. Where that is
 * about a built-in, the built-in is disguised as one that it has no rules for, and it runs again.
 */
final class GeneralRules {
    /** The built-ins of this extension need no capability and are not checked. An entry point may have each once. */
    private static final String DISGUISES = "SPV_AMD_shader_explicit_vertex_parameter";

    private static final int MAX_DISGUISES = SpvBuiltInBaryCoordPullModelAMD - SpvBuiltInBaryCoordNoPerspAMD + 1;
    private static final int MAX_MESSAGE_CHARS = 2000;

    private final Native calls;
    private final SpirvModule module;
    private final ValidationOptions options;
    private final List<Integer> disguised = new ArrayList<>();

    GeneralRules(Native calls, SpirvModule module, ValidationOptions options) {
        this.calls = calls;
        this.module = module;
        this.options = options;
    }

    /** Returns the errors that are not among the findings of our own rules. */
    List<Finding> check(List<Finding> own) {
        List<Finding> findings = new ArrayList<>();
        int[] words = module.words();
        for (Diagnostic error; (error = SpirvTools.validate(calls, words, options)) != null; words = disguise()) {
            int builtIn = builtInOf(error.message());
            if (builtIn < 0) {
                findings.add(finding(error, words));
                break;
            }
            if (!blames(own, builtIn)) {
                findings.add(finding(error, words));
            }
            if (disguised.contains(builtIn) || disguised.size() == MAX_DISGUISES) {
                break;
            }
            disguised.add(builtIn);
        }
        return findings;
    }

    private static boolean blames(List<Finding> findings, int builtIn) {
        for (Finding finding : findings) {
            if (finding.rule() instanceof String rule && builtInOf(rule) == builtIn) {
                return true;
            }
        }
        return false;
    }

    /** Returns the built-in whose rule a message or a VUID names, or -1. */
    private static int builtInOf(String message) {
        String text = message.replace("FragmentSizeNV", "FragSizeEXT").replace("InvocationsPerPixelNV", "FragInvocationCountEXT");
        String vuid = vuidOf(text);
        for (Map.Entry<Integer, String> builtIn : Names.BUILT_IN.all().entrySet()) {
            if (vuid != null ? vuid.startsWith("VUID-" + builtIn.getValue() + "-") : text.contains("spec allows BuiltIn " + builtIn.getValue() + " ") || text.contains("spec BuiltIn " + builtIn.getValue() + " ")) {
                return builtIn.getKey();
            }
        }
        return -1;
    }

    static @Nullable String vuidOf(String message) {
        int start = message.startsWith("VUID-") ? 0 : message.indexOf("[VUID-") + 1;
        int end = message.indexOf(']', start);
        return message.startsWith("VUID-", start) ? message.substring(start, end < 0 ? message.length() : end) : null;
    }

    /** Returns the module with its faulty built-ins renamed. It gains one instruction, after the capabilities. */
    private int[] disguise() {
        int[] words = module.words();
        Words out = new Words(words);
        boolean extended = false;
        for (int at = Words.HEADER; at < words.length; at = Words.next(words, at)) {
            int opcode = Words.opcode(words, at);
            if (!extended && opcode != SpvOpCapability) {
                out.add(SpvOpExtension, DISGUISES);
                extended = true;
            }
            int kind = at + (opcode == SpvOpMemberDecorate ? 3 : 2);
            if ((opcode == SpvOpDecorate || opcode == SpvOpMemberDecorate)
                    && kind + 2 == Words.next(words, at)
                    && words[kind] == SpvDecorationBuiltIn
                    && disguised.contains(words[kind + 1])) {
                words[kind + 1] = SpvBuiltInBaryCoordNoPerspAMD + disguised.indexOf(words[kind + 1]);
            }
            out.copy(words, at);
        }
        return out.toArray();
    }

    /** A message is some lines of prose, perhaps with a VUID in brackets, and then the instruction, indented. */
    private Finding finding(Diagnostic error, int[] words) {
        String vuid = vuidOf(error.message());
        String text = (vuid == null ? error.message() : error.message().replace("[" + vuid + "] ", "")).strip();
        int index = error.index() - (disguised.isEmpty() ? 1 : 2);
        int last = text.lastIndexOf("\n  ");
        Location location = Location.of(module.file());
        if (last >= 0 && index >= 0 && index < module.instructions().size()) {
            location = locate(module.instructions().get(index));
            text = text.substring(0, last).strip() + "; at `" + text.substring(last).strip() + "`";
        }
        text = text.replace(".; at", "; at").replace('\n', ' ');
        Finding finding = Finding.error(Kind.INVALID, location, text.length() > MAX_MESSAGE_CHARS ? text.substring(0, MAX_MESSAGE_CHARS) + "..." : text);
        String help = remedy(words);
        if (vuid != null) {
            finding = finding.withRule(vuid);
            help = (help == null ? "" : help + "; ") + "see " + BuiltInRules.link(vuid);
        }
        return help == null ? finding : finding.withHelp(help);
    }

    /** Compilers give no line to a variable's declaration, so its first use stands in for it. */
    private Location locate(SpirvInstruction blamed) {
        Location location = module.location(blamed);
        if (location.line() == 0 && blamed.opcode() == SpvOpVariable) {
            for (SpirvInstruction in : module.instructions()) {
                boolean takesPointer = in.opcode() == SpvOpLoad || in.opcode() == SpvOpStore || in.opcode() == SpvOpAccessChain;
                if (takesPointer && in.operand(0, 0) == blamed.resultId()) {
                    return module.location(in);
                }
            }
        }
        return location;
    }

    /** Names the first feature under which the module is valid. */
    private @Nullable String remedy(int[] words) {
        if (SpirvTools.validate(calls, words, ValidationOptions.allFeatures().withTarget(options.target())) == null) {
            for (Feature feature : Feature.values()) {
                if (SpirvTools.validate(calls, words, options.with(feature)) == null) {
                    return "a device feature allows this: if the application enables it, give --" + feature.id();
                }
            }
        }
        return null;
    }
}
