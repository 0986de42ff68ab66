package dev.lanewise.driver.pipeline;

import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.Ignores;
import java.io.File;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the engine's findings fit for the author of a program, who may have no source at hand. */
public final class ShaderFindings {
    private static final String HOW_TO_GET_LINES =
            "this shader has no source lines: compile it with glslc -g, glslangValidator -g, dxc -Zi or slangc -g to get them";

    private static final int MAX_QUOTED_CHARS = 400;

    private ShaderFindings() {}

    /** What the engine calls bad input is, in a program, a broken rule. */
    public static Finding blamingProgram(Finding finding) {
        if (finding.kind() != Kind.INPUT) {
            return finding;
        }
        Finding invalid = Finding.of(Kind.INVALID, finding.severity(), finding.location(), finding.message());
        invalid = finding.rule() == null ? invalid : invalid.withRule(finding.rule());
        return finding.help() == null ? invalid : invalid.withHelp(finding.help());
    }

    /**
     * Returns a finding with its listings and its context.
     *
     * @param module the one that it is in, if that is known
     * @param context says which command of the program it is about, or is empty
     */
    public static ProgramFinding describe(
            Finding finding, @Nullable ProgramModule module, String pipeline, String context) {
        Location place = finding.location();
        Location file =
                Location.of(module == null ? place.file() : module.spirv().file());
        Finding described = ProgramModule.withListings(finding);
        String line = module == null || new File(place.file()).isFile()
                ? ""
                : Objects.requireNonNullElse(module.line(place), "").strip();
        if (!line.isEmpty()
                && line.length() <= MAX_QUOTED_CHARS
                && described.related().stream()
                        .noneMatch(related -> related.message().endsWith(line))) {
            described = described.withRelated(place, "the module's copy of this line: " + line);
        }
        described = context.isEmpty() ? described : described.withRelated(file, context);
        boolean lineless = ProgramModule.isInstruction(place)
                && (module == null || module.spirv().sources().isEmpty());
        return new ProgramFinding(
                described,
                pipeline,
                module == null ? "" : module.hash(),
                lineless ? HOW_TO_GET_LINES : "",
                module != null && Ignores.embeddedIn(module.spirv()).test(finding));
    }
}
