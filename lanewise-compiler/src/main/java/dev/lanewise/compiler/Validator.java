package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvOpSourceExtension;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.rules.BuiltInRules;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** Applies every static rule: Lanewise's own for built-ins, and those of SPIRV-Tools for all else. */
public final class Validator {
    private static final int MAX_QUOTED_CHARS = 400;

    private Validator() {}

    /**
     * Returns the findings. The module is valid if none of them is an error.
     *
     * @throws LanewiseException if the module is past a limit
     */
    public static List<Finding> validate(SpirvModule module, ValidationOptions options) {
        List<Finding> findings = new ArrayList<>();
        List<Finding> malformed = List.of();
        try {
            findings.addAll(BuiltInRules.check(module));
        } catch (LanewiseException e) {
            if (e.findings().getFirst().kind() != Kind.INVALID) {
                throw e;
            }
            malformed = e.findings();
        }
        List<Finding> general = generalRules(module, options, List.copyOf(findings));
        findings.addAll(general);
        // SPIRV-Tools explains a malformed module better, if it ran.
        if (general.isEmpty() || general.getFirst().severity() != Severity.ERROR) {
            findings.addAll(malformed);
        }
        for (int n = 0; n < findings.size(); n++) {
            findings.set(n, withEmbeddedLine(module, findings.get(n)));
        }
        return findings;
    }

    /** Reports quote a line from its file. Where that is not at hand, the module may hold the text. */
    private static Finding withEmbeddedLine(SpirvModule module, Finding finding) {
        Location location = finding.location();
        String source = module.sources().get(location.file());
        if (source == null || location.line() < 1 || new File(location.file()).isFile()) {
            return finding;
        }
        String line =
                source.lines().skip(location.line() - 1L).findFirst().orElse("").strip();
        return line.isEmpty() || line.length() > MAX_QUOTED_CHARS
                ? finding
                : finding.withRelated(location, "the module's copy of this line: " + line);
    }

    /**
     * Returns the findings that are not errors.
     *
     * @throws LanewiseException with all findings, if one is an error
     */
    public static List<Finding> requireValid(SpirvModule module, ValidationOptions options) {
        List<Finding> findings = validate(module, options);
        for (Finding finding : findings) {
            if (finding.severity() == Severity.ERROR) {
                throw new LanewiseException(findings);
            }
        }
        return findings;
    }

    private static List<Finding> generalRules(SpirvModule module, ValidationOptions options, List<Finding> own) {
        Location file = Location.of(module.file());
        if (module.capabilities().contains(Huawei.CAPABILITY_CLUSTER_CULLING)) {
            return onlyBuiltIns(file, Severity.NOTE, "SPIRV-Tools does not know cluster culling shaders");
        }
        ValidationOptions effective = withSourceExtensions(module, options);
        try {
            return NativeJob.run(file, calls -> new GeneralRules(calls, module, effective).check(own));
        } catch (Native.Unavailable e) {
            return onlyBuiltIns(file, Severity.WARNING, e.reason());
        }
    }

    private static List<Finding> onlyBuiltIns(Location file, Severity severity, String why) {
        return List.of(
                Finding.of(Kind.UNSUPPORTED, severity, file, "only the rules for built-ins were applied: " + why));
    }

    /** An author who asks for GL_EXT_scalar_block_layout has said that the device has the feature. */
    private static ValidationOptions withSourceExtensions(SpirvModule module, ValidationOptions options) {
        for (SpirvInstruction in : module.instructions()) {
            if (in.opcode() == SpvOpSourceExtension && in.string(0).equals("GL_EXT_scalar_block_layout")) {
                return options.with(ValidationOptions.Feature.SCALAR_BLOCK_LAYOUT)
                        .with(ValidationOptions.Feature.WORKGROUP_SCALAR_BLOCK_LAYOUT);
            }
        }
        return options;
    }
}
