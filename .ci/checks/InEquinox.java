import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.eclipse.osgi.launch.Equinox;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Starts the plug-ins of the installation that the first argument names, and runs the rest as a command. */
public class InEquinox {
    public static void main(String[] args) throws Exception {
        Equinox framework = new Equinox(Map.of("org.osgi.framework.storage", args[0] + "/storage"));
        framework.start();
        BundleContext context = framework.getBundleContext();
        List<Bundle> bundles = new ArrayList<>();
        for (File jar : new File(args[0], "plugins").listFiles()) {
            if (!jar.getName().startsWith("org.eclipse.osgi_")) {
                bundles.add(context.installBundle("reference:" + jar.toURI()));
            }
        }
        for (Bundle bundle : bundles) {
            bundle.start();
        }
        ToolProvider tool = context.getService(context.getServiceReference(ToolProvider.class));
        System.exit(tool.run(System.out, System.err, Arrays.copyOfRange(args, 1, args.length)));
    }
}
