import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.LogManager;
import java.util.spi.ToolProvider;

/**
 * Runs many commands in one JVM. Each folder that the argument's lines name has a command's words in the file "words",
 * and gains the file "said": the exit status on a line, then the messages.
 */
public class Commands {
    public static void main(String[] args) throws Exception {
        LogManager.getLogManager().reset();
        ToolProvider tool = ToolProvider.findFirst("posterra").orElseThrow();
        for (String folder : Files.readAllLines(Path.of(args[0]))) {
            List<String> words = Files.readAllLines(Path.of(folder, "words"));
            StringWriter messages = new StringWriter();
            int status = tool.run(
                    new PrintWriter(new StringWriter()), new PrintWriter(messages, true), words.toArray(String[]::new));
            Files.writeString(Path.of(folder, "said"), status + "\n" + messages);
        }
        System.exit(0);
    }
}
