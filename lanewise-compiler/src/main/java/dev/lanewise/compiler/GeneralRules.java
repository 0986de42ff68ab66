package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvDecorationBuiltIn;
import static org.lwjgl.util.spvc.Spv.SpvOpAccessChain;
import static org.lwjgl.util.spvc.Spv.SpvOpDecorate;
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
 * about a built-in, the built-in is masked as one that it has no rules for, and it runs again.
 */
final class GeneralRules {
    private static final String GROUP = "(OpDecorationGroup) is decorated with BuiltIn";
    private static final String NO_MEMBER = " cannot be used as a member decoration";
    private static final String WRONG_TARGET = "BuiltIn decoration on target";
    private static final int MAX_MESSAGE_CHARS = 2000;

    private final Native calls;
    private final SpirvModule module;
    private final ValidationOptions options;

    GeneralRules(Native calls, SpirvModule module, ValidationOptions options) {
        this.calls = calls;
        this.module = module;
        this.options = options;
    }

    /** Returns the errors that are not among the findings of our own rules. */
    List<Finding> check(List<Finding> own) {
        List<Finding> findings = new ArrayList<>();
        List<Integer> masked = new ArrayList<>();
        MaskedBuiltIns shown = new MaskedBuiltIns(module.words(), module.instructions());
        for (boolean original = true; ; original = false) {
            Diagnostic error = SpirvTools.validate(calls, shown.words(), options);
            if (error == null) {
                return findings;
            }
            String message = error.message();
            if (!original || !message.contains(GROUP)) {
                int builtIn = builtInOf(message);
                boolean repeats = builtIn < 0
                        ? !own.isEmpty() && message.startsWith(WRONG_TARGET)
                        : blames(own, builtIn) || masked.contains(builtIn);
                if (!repeats && !overruled(message)) {
                    findings.add(finding(error, shown));
                }
                // Only WorkgroupSize may decorate a constant, so it cannot be masked.
                if (builtIn < 0
                        || builtIn == SpvBuiltInWorkgroupSize
                        || masked.contains(builtIn)
                        || masked.size() == MaskedBuiltIns.MAX_BUILT_INS) {
                    return findings;
                }
                masked.add(builtIn);
            }
            shown = MaskedBuiltIns.of(module, masked);
        }
    }

    /** Returns whether SPIRV-Tools asks more here than the specification does. docs/validation.md has the reasons. */
    private static boolean overruled(String message) {
        return message.contains(NO_MEMBER)
                || message.contains("-FragDepth-04216]")
                || message.contains("-PrimitiveShadingRateKHR-04486]")
                || message.contains("-TileDimensionQCOM-10631]");
    }

    /** SPIRV-Tools cites PrimitiveId's rule for the storage class of any built-in that is per primitive. */
    private boolean blames(List<Finding> findings, int builtIn) {
        if (!findings.isEmpty() && !declares(builtIn)) {
            return true;
        }
        for (Finding finding : findings) {
            String rule = finding.rule();
            if (rule != null && builtInOf(rule) == builtIn) {
                return true;
            }
        }
        return false;
    }

    private boolean declares(int builtIn) {
        for (SpirvInstruction in : module.instructions()) {
            boolean decorates = in.opcode() == SpvOpDecorate || in.opcode() == SpvOpMemberDecorate;
            if (decorates
                    && in.operand(in.count() - 2) == SpvDecorationBuiltIn
                    && in.operand(in.count() - 1) == builtIn) {
                return true;
            }
        }
        return false;
    }

    /** Returns the built-in whose rule a message or a VUID names, or -1. */
    private static int builtInOf(String message) {
        String text = message.replace("FragmentSizeNV", "FragSizeEXT")
                .replace("InvocationsPerPixelNV", "FragInvocationCountEXT");
        String vuid = vuidOf(text);
        for (Map.Entry<Integer, String> builtIn : Names.BUILT_IN.all().entrySet()) {
            String name = builtIn.getValue();
            boolean named = vuid != null
                    ? vuid.startsWith("VUID-" + name + "-")
                    : text.contains("spec allows BuiltIn " + name + " ")
                            || text.contains("spec BuiltIn " + name + " ")
                            || text.contains("BuiltIn " + name + NO_MEMBER);
            if (named) {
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

    /** A message is some lines of prose, perhaps with a VUID in brackets, and then the instruction, indented. */
    private Finding finding(Diagnostic error, MaskedBuiltIns shown) {
        String vuid = vuidOf(error.message());
        String text = (vuid == null ? error.message() : error.message().replace("[" + vuid + "] ", "")).strip();
        int index = error.index() - 1;
        int last = text.lastIndexOf("\n  ");
        Location location = Location.of(module.file());
        if (last >= 0 && index >= 0 && index < shown.origins().size()) {
            location = locate(shown.origins().get(index));
            text = text.substring(0, last).strip() + "; at `"
                    + text.substring(last).strip() + "`";
        }
        text = text.replace(".; at", "; at").replace('\n', ' ');
        Finding finding = Finding.error(
                Kind.INVALID,
                location,
                text.length() > MAX_MESSAGE_CHARS ? text.substring(0, MAX_MESSAGE_CHARS) + "..." : text);
        String help = remedy(shown.words());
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
                boolean takesPointer =
                        in.opcode() == SpvOpLoad || in.opcode() == SpvOpStore || in.opcode() == SpvOpAccessChain;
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
