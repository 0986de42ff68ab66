package dev.lanewise.sweep.grid;

import dev.lanewise.device.Device;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Lowered;

/** A shader that is run, with what its pipeline asks of its subgroups. */
public record SweptShader(Lowered shader, SubgroupControl control) {
    public boolean hasWorkgroups() {
        return ShaderSummary.hasWorkgroups(shader.stage());
    }

    public LaneMap lanes(Device device) {
        Workgroup workgroup = shader.program().workgroup();
        return new LaneMap(workgroup, control.apply(device, workgroup));
    }

    public ShaderSummary summary() {
        return new ShaderSummary(shader.stage(), shader.program().workgroup(), control, Sensitivity.of(shader));
    }
}
