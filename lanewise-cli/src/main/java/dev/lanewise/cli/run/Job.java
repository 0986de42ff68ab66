package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.bind.ShaderInterface;
import dev.lanewise.ir.Dim3;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One shader file with its inputs, ready to run. To run it many times, give it a copy of the resources each time.
 *
 * @param groups null where nothing says how many workgroups to run
 * @param remarks the warnings and notes that loading gave
 */
public record Job(PreparedShader prepared, @Nullable Dim3 groups, Resources resources, List<Finding> remarks) {
    public ShaderInterface shader() {
        return prepared.shader();
    }

    public Driver driver() {
        return prepared.driver();
    }

    /** Runs once. Throws if the work did not finish. */
    public void run(Resources own, Settings settings) {
        prepared.driver(settings.device()).run(groups, own, settings);
    }

    /** Returns this job with the warnings on its inputs, or throws if one that it needs is missing. */
    public Job complete(Settings settings) {
        if (groups == null && prepared.isCompute()) {
            throw LanewiseException.input(
                    Location.of(prepared.file()), "say how many workgroups to run, as in --groups 64 or --groups 8,8");
        }
        List<Finding> more = new ArrayList<>(remarks);
        if (groups != null && groups.volume() == 0) {
            more.add(Finding.of(
                    Kind.INPUT,
                    Severity.WARNING,
                    Location.of("--groups"),
                    "with zero workgroups on an axis nothing runs"));
        }
        more.addAll(new MissingInputs(this).require(settings));
        return new Job(prepared, groups, resources, more);
    }
}
