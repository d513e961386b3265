<?xml version="1.0" encoding="UTF-8"?>
<!-- For GeoServer's WPS, with examples/crashes.geojson (simulated) published as the layer crashes.
     The model goes from Fit to PredictSurface inside the server. -->
<wps:Execute service="WPS" version="1.0.0" xmlns:wps="http://www.opengis.net/wps/1.0.0"
    xmlns:ows="http://www.opengis.net/ows/1.1" xmlns:xlink="http://www.w3.org/1999/xlink">
  <ows:Identifier>posterra:PredictSurface</ows:Identifier>
  <wps:DataInputs>
    <wps:Input>
      <ows:Identifier>model</ows:Identifier>
      <wps:Reference mimeType="text/xml" xlink:href="http://geoserver/wps" method="POST">
        <wps:Body>
          <wps:Execute service="WPS" version="1.0.0">
            <ows:Identifier>posterra:Fit</ows:Identifier>
            <wps:DataInputs>
              <wps:Input>
                <ows:Identifier>data</ows:Identifier>
                <wps:Reference mimeType="text/xml" xlink:href="http://geoserver/wfs" method="POST">
                  <wps:Body>
                    <wfs:GetFeature service="WFS" version="1.0.0" outputFormat="GML2" xmlns:wfs="http://www.opengis.net/wfs">
                      <wfs:Query typeName="crashes"/>
                    </wfs:GetFeature>
                  </wps:Body>
                </wps:Reference>
              </wps:Input>
              <wps:Input>
                <ows:Identifier>response</ows:Identifier>
                <wps:Data><wps:LiteralData>injuries</wps:LiteralData></wps:Data>
              </wps:Input>
              <wps:Input>
                <ows:Identifier>trials</ows:Identifier>
                <wps:Data><wps:LiteralData>crashes</wps:LiteralData></wps:Data>
              </wps:Input>
            </wps:DataInputs>
            <wps:ResponseForm>
              <!-- In a nested request GeoServer ignores RawDataOutput. -->
              <wps:ResponseDocument>
                <wps:Output><ows:Identifier>model</ows:Identifier></wps:Output>
              </wps:ResponseDocument>
            </wps:ResponseForm>
          </wps:Execute>
        </wps:Body>
      </wps:Reference>
    </wps:Input>
    <wps:Input>
      <ows:Identifier>cellSize</ows:Identifier>
      <wps:Data><wps:LiteralData>250</wps:LiteralData></wps:Data>
    </wps:Input>
  </wps:DataInputs>
  <wps:ResponseForm>
    <wps:RawDataOutput mimeType="image/tiff"><ows:Identifier>mean</ows:Identifier></wps:RawDataOutput>
  </wps:ResponseForm>
</wps:Execute>
