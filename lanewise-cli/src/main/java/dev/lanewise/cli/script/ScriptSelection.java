package dev.lanewise.cli.script;

import dev.lanewise.cli.option.Values;
import dev.lanewise.cli.output.Report;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that choose among the scripts found. */
public final class ScriptSelection {
    /** One of several equal parts, counted from 1. */
    public record Shard(int index, int count) {}

    @Option(
            names = "--filter",
            paramLabel = "TEXT",
            description = "Only scripts whose path contains this, where * stands for anything. May be repeated.")
    public List<String> filters = new ArrayList<>();

    @Option(
            names = "--shard",
            paramLabel = "K/N",
            converter = ShardReader.class,
            description = "Only every Nth script, from the Kth on, to spread a folder over N machines.")
    public Shard shard = new Shard(1, 1);

    /** Returns the files that are left. A filter that leaves none is an error, as a typing slip should not pass. */
    public List<String> select(List<String> files) {
        List<String> kept = new ArrayList<>(files);
        kept.removeIf(file -> !filters.isEmpty() && filters.stream().noneMatch(filter -> contains(file, filter)));
        if (kept.isEmpty() && !files.isEmpty()) {
            throw LanewiseException.input(
                    Location.of(Report.CALL), "--filter matches none of the " + files.size() + " scripts");
        }
        List<String> part = new ArrayList<>();
        for (long n = shard.index - 1L; n < kept.size(); n += shard.count) {
            part.add(kept.get((int) n));
        }
        return part;
    }

    private static boolean contains(String file, String filter) {
        String path = file.replace('\\', '/');
        int at = 0;
        for (String piece : filter.replace('\\', '/').split("\\*", -1)) {
            at = path.indexOf(piece, at);
            if (at < 0) {
                return false;
            }
            at += piece.length();
        }
        return true;
    }

    /** Reads {@code K/N}. */
    public static final class ShardReader implements ITypeConverter<Shard> {
        @Override
        public Shard convert(String text) {
            String[] parts = text.split("/", -1);
            Values.Positive positive = new Values.Positive();
            if (parts.length != 2 || positive.convert(parts[0]) > positive.convert(parts[1])) {
                throw new TypeConversionException("'" + text + "' is not K/N with K from 1 to N");
            }
            return new Shard(positive.convert(parts[0]), positive.convert(parts[1]));
        }
    }
}
