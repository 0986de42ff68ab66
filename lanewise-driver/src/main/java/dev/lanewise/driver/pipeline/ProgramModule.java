package dev.lanewise.driver.pipeline;

import dev.lanewise.compiler.Disassembler;
import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.compiler.Validator;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.SpirvModule;
import java.lang.ref.WeakReference;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A program's SPIR-V, known by its hash.
 *
 * <p>The checks tell causes apart by their lines, which release shaders lack. So an instruction without a line is given
 * its own number as one, in a file named after the hash, and {@link #resolve} turns such places into listings.
 */
public final class ProgramModule {
    public static final int HASH_BYTES = 8;
    private static final Pattern FILE = Pattern.compile("shader-(\\p{XDigit}{16})\\.spv");

    /** Instructions shown on each side of one. */
    private static final int NEIGHBOURS = 2;

    private static final String LISTING = "\nat SPIR-V instruction ";

    private static final int MAX_COLUMNS = 160;

    /** The modules that are still in use somewhere, by hash. */
    private static final Map<String, WeakReference<ProgramModule>> LIVE = new WeakHashMap<>();

    private final String hash;
    private final SpirvModule spirv;
    private @Nullable List<Finding> validation;

    private ProgramModule(String hash, byte[] code) {
        this.hash = hash;
        String file = "shader-" + hash + ".spv";
        this.spirv = SpirvModule.read(code, file)
                .relocated((in, known) -> known.line() > 0 ? known : new Location(file, in.index() + 1));
    }

    /** Reads a module, unless it is known. */
    public static ProgramModule of(byte[] code) {
        String hash = hash(code);
        ProgramModule module = find(hash);
        if (module == null) {
            module = new ProgramModule(hash, code);
            synchronized (LIVE) {
                // An entry keeps its first key, and must go with this module and not with one that was collected.
                LIVE.remove(hash);
                LIVE.put(hash, new WeakReference<>(module));
            }
        }
        return module;
    }

    private static @Nullable ProgramModule find(String hash) {
        synchronized (LIVE) {
            WeakReference<ProgramModule> known = LIVE.get(hash);
            return known == null ? null : known.get();
        }
    }

    private static String hash(byte[] code) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(code), 0, HASH_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-256", e);
        }
    }

    /** Returns the first 16 digits of the binary's SHA-256. */
    public String hash() {
        return hash;
    }

    public SpirvModule spirv() {
        return spirv;
    }

    /** Returns what the static rules find, for a device that has every feature. */
    synchronized List<Finding> validate() {
        if (validation == null) {
            validation = Validator.validate(spirv, ValidationOptions.allFeatures()).stream()
                    .map(ProgramModule::tolerated)
                    .toList();
        }
        return validation;
    }

    /** Strides and offsets on types that need no layout have only lately been forbidden. Drivers ignore them, and naga emits them. */
    private static Finding tolerated(Finding finding) {
        return "VUID-StandaloneSpirv-None-10684".equals(finding.rule())
                ? Finding.of(finding.kind(), Severity.WARNING, finding.location(), finding.message())
                        .withRule("VUID-StandaloneSpirv-None-10684")
                        .withHelp("drivers ignore these decorations; a newer shader compiler leaves them out")
                : finding;
    }

    /** Returns whether a place is an instruction's number rather than a line. */
    public static boolean isInstruction(Location place) {
        return place.line() > 0 && FILE.matcher(place.file()).matches();
    }

    /** Returns whether one of the instructions is at this place. */
    public boolean has(Location place) {
        return spirv.instructions().stream().anyMatch(in -> spirv.location(in).equals(place));
    }

    /** Returns a line of the source that the module embeds, or null. */
    public @Nullable String line(Location place) {
        return place.line() < 1
                ? null
                : spirv.sources()
                        .getOrDefault(place.file(), "")
                        .lines()
                        .skip(place.line() - 1L)
                        .findFirst()
                        .orElse(null);
    }

    /** Returns a finding with a listing for each place that is an instruction. This takes the process that has the module. */
    static Finding withListings(Finding finding) {
        return listed(finding, place -> place);
    }

    /** Returns a finding for users: as {@link #withListings}, and each such place has become its whole module. */
    public static Finding resolve(Finding finding) {
        return listed(finding, place -> isInstruction(place) ? Location.of(place.file()) : place);
    }

    private static Finding listed(Finding finding, UnaryOperator<Location> move) {
        Finding resolved = Finding.of(
                        finding.kind(),
                        finding.severity(),
                        move.apply(finding.location()),
                        listed(finding.message(), finding.location()))
                .withCount(finding.count());
        for (Finding.Related related : finding.related()) {
            resolved =
                    resolved.withRelated(move.apply(related.location()), listed(related.message(), related.location()));
        }
        resolved = finding.rule() == null ? resolved : resolved.withRule(finding.rule());
        resolved = finding.device() == null ? resolved : resolved.withDevice(finding.device());
        return finding.help() == null ? resolved : resolved.withHelp(finding.help());
    }

    private static String listed(String message, Location place) {
        Matcher file = FILE.matcher(place.file());
        if (place.line() == 0 || !file.matches() || message.contains(LISTING)) {
            return message;
        }
        ProgramModule module = find(file.group(1));
        return message + LISTING + place.line() + (module == null ? "" : module.around(place.line() - 1));
    }

    /** Counts from the end, since a string near the start may take several lines. */
    private String around(int index) {
        List<String> lines;
        try {
            lines = Disassembler.disassemble(spirv)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.strip().startsWith(";"))
                    .toList();
        } catch (LanewiseException _) {
            return "";
        }
        int at = lines.size() - spirv.instructions().size() + index;
        StringBuilder text = new StringBuilder(":");
        for (int n = Math.max(0, at - NEIGHBOURS); n <= Math.min(lines.size() - 1, at + NEIGHBOURS); n++) {
            String line = lines.get(n).strip();
            text.append(n == at ? "\n> " : "\n  ").append(line, 0, Math.min(line.length(), MAX_COLUMNS));
        }
        return text.toString();
    }
}
