package dev.lanewise.cli.generate;

import dev.lanewise.cli.run.Job;
import java.util.List;

/**
 * One set of made-up inputs, bound and ready to run.
 *
 * @param arguments the options that were made up
 * @param ends whether a trial run ended
 * @param overruns whether the shader reaches past a buffer that was given, or was kept short, or would be too large
 * @param underruns whether it reaches before some buffer's start
 */
public record Scenario(
        Job job, List<String> arguments, boolean ragged, boolean ends, boolean overruns, boolean underruns) {}
