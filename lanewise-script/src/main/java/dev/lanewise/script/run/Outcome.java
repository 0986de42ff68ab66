package dev.lanewise.script.run;

import dev.lanewise.report.Finding;
import java.util.List;

/**
 * The result of one run of a script.
 *
 * @param findings warnings, failed expectations in the order of the script, then whatever stopped the run
 * @param finished whether every command was carried out
 * @param resources the buffers as the run left them
 * @param mismatches pictures of the failed expectations on images
 */
public record Outcome(List<Finding> findings, boolean finished, Resources resources, List<ImageMismatch> mismatches) {}
