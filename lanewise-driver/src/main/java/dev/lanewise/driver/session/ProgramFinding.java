package dev.lanewise.driver.session;

import dev.lanewise.report.Finding;

/**
 * A finding with the names by which a suppression can pick it.
 *
 * @param pipeline the pipeline's debug name, or empty
 * @param module the hash of the shader's module, or empty
 * @param advice what is to be said once, however many findings carry it; or empty
 * @param silenced whether a comment in the module's own copy of its source silences it
 */
public record ProgramFinding(Finding finding, String pipeline, String module, String advice, boolean silenced) {
    public static ProgramFinding of(Finding finding) {
        return new ProgramFinding(finding, "", "", "", false);
    }

    public ProgramFinding with(Finding changed) {
        return new ProgramFinding(changed, pipeline, module, advice, silenced);
    }
}
