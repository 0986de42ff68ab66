package dev.lanewise.cli.option;

import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.report.Kind;
import dev.lanewise.sweep.Ignores;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The option that silences findings. */
public final class IgnoreOptions {
    @Option(
            names = "--ignore",
            paramLabel = "KIND",
            split = ",",
            hideParamSyntax = true,
            converter = KindReader.class,
            description = "Leave out the checks' findings of this kind, such as data-race. May be repeated.")
    public List<Kind> kinds = new ArrayList<>();

    /** Returns what silences findings by this option and by comments, for one thread. */
    public Ignores ignores() {
        return new Ignores(kinds, new Sources()::at);
    }

    /** Reads a kind that may be silenced. */
    public static final class KindReader implements ITypeConverter<Kind> {
        @Override
        public Kind convert(String text) {
            List<String> known = Ignores.SILENCEABLE.stream().map(Kind::id).toList();
            return Ignores.SILENCEABLE.stream()
                    .filter(kind -> kind.id().equalsIgnoreCase(text.strip()))
                    .findFirst()
                    .orElseThrow(
                            () -> new TypeConversionException("'" + text + "' is none of " + String.join(", ", known)));
        }
    }
}
