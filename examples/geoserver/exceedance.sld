<?xml version="1.0" encoding="UTF-8"?>
<!-- A style for a layer of examples/crashes.geojson, which is simulated. -->
<StyledLayerDescriptor version="1.0.0" xmlns="http://www.opengis.net/sld" xmlns:ogc="http://www.opengis.net/ogc">
  <NamedLayer>
    <Name>exceedance</Name>
    <UserStyle>
      <Title>Probability that more than half of the crashes have an injury</Title>
      <FeatureTypeStyle>
        <Transformation>
          <ogc:Function name="posterra:Surface">
            <ogc:Function name="parameter"><ogc:Literal>data</ogc:Literal></ogc:Function>
            <ogc:Function name="parameter"><ogc:Literal>response</ogc:Literal><ogc:Literal>injuries</ogc:Literal></ogc:Function>
            <ogc:Function name="parameter"><ogc:Literal>trials</ogc:Literal><ogc:Literal>crashes</ogc:Literal></ogc:Function>
            <ogc:Function name="parameter"><ogc:Literal>threshold</ogc:Literal><ogc:Literal>0.5</ogc:Literal></ogc:Function>
            <ogc:Function name="parameter"><ogc:Literal>outputBand</ogc:Literal><ogc:Literal>exceedance</ogc:Literal></ogc:Function>
            <ogc:Function name="parameter">
              <ogc:Literal>outputBBOX</ogc:Literal>
              <ogc:Function name="env"><ogc:Literal>wms_bbox</ogc:Literal></ogc:Function>
            </ogc:Function>
            <ogc:Function name="parameter">
              <ogc:Literal>outputWidth</ogc:Literal>
              <ogc:Function name="env"><ogc:Literal>wms_width</ogc:Literal></ogc:Function>
            </ogc:Function>
            <ogc:Function name="parameter">
              <ogc:Literal>outputHeight</ogc:Literal>
              <ogc:Function name="env"><ogc:Literal>wms_height</ogc:Literal></ogc:Function>
            </ogc:Function>
          </ogc:Function>
        </Transformation>
        <Rule>
          <RasterSymbolizer>
            <ColorMap>
              <ColorMapEntry color="#ffffff" quantity="-9999" opacity="0" label="no data"/>
              <ColorMapEntry color="#2166ac" quantity="0" label="0"/>
              <ColorMapEntry color="#92c5de" quantity="0.25" label="0.25"/>
              <ColorMapEntry color="#f7f7f7" quantity="0.5" label="0.5"/>
              <ColorMapEntry color="#f4a582" quantity="0.75" label="0.75"/>
              <ColorMapEntry color="#b2182b" quantity="1" label="1"/>
            </ColorMap>
          </RasterSymbolizer>
        </Rule>
      </FeatureTypeStyle>
    </UserStyle>
  </NamedLayer>
</StyledLayerDescriptor>
