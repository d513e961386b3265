package org.posterra.server.http;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.eclipse.jetty.util.BufferUtil;

/** The servlet API cannot tell that a client has left, so this asks Jetty. In another container none ever seems to. */
final class ClientConnection {
    private ClientConnection() {}

    /** For a request that has been read to its end. Negative if the client has closed; positive if it sent more. */
    static int readAhead(HttpServletRequest request) {
        try {
            // The connection of a later HTTP carries other requests too.
            return request.getProtocol().startsWith("HTTP/1.")
                    ? ServletContextRequest.getServletContextRequest(request)
                            .getConnectionMetaData()
                            .getConnection()
                            .getEndPoint()
                            .fill(BufferUtil.allocate(1024))
                    : 0;
        } catch (IOException e) {
            return -1;
        } catch (IllegalStateException | LinkageError notJetty) {
            return 0;
        }
    }
}
