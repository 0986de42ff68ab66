package dev.lanewise.sweep;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.device.Device;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that can be run on any device, again and again, and judged. */
public interface Subject {
    /** A shader that is run, with what its pipeline asks of its subgroups. */
    record Stage(Lowered shader, SubgroupControl control) {
        Workgroup workgroup() {
            return shader.program().workgroup();
        }

        boolean isFragment() {
            return shader.stage() == SpvExecutionModelFragment;
        }

        boolean hasWorkgroups() {
            return !isFragment() && shader.stage() != SpvExecutionModelVertex;
        }

        LaneMap lanes(Device device) {
            return new LaneMap(workgroup(), control.apply(device, workgroup()));
        }
    }

    List<Stage> stages();

    /** Returns the text of a line of source, or null if there is none. */
    @Nullable
    String line(Location location);

    /** Runs from the first contents of every buffer. What stops the run is among the trial's findings. */
    Trial run(Settings settings);
}
