package dev.lanewise.compiler;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;

/** Applies the static rules to a module. */
public final class Validator {
    private Validator() {}

    /** Returns the findings. The module is valid if none of them is an error. */
    public static List<Finding> validate(SpirvModule module, ValidationOptions options) {
        if (module.capabilities().contains(Huawei.CAPABILITY_CLUSTER_CULLING)) {
            return List.of();
        }
        Location file = Location.of(module.file());
        SpirvTools.Diagnostic error = NativeJob.run(file, calls -> SpirvTools.validate(calls, module.words(), options));
        return error == null ? List.of() : List.of(Finding.error(Kind.INVALID, file, error.message()));
    }
}
