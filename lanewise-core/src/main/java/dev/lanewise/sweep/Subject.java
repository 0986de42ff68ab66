package dev.lanewise.sweep;

import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Trial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that can be run in this process on any device, again and again, and judged. */
public interface Subject {
    List<SweptShader> stages();

    /** Returns the text of a line of source, or null if there is none. */
    @Nullable
    String line(Location location);

    /** Runs from the first contents of every buffer. What stops the run is among the trial's findings. */
    Trial run(Settings settings);
}
