<!-- Form 2350. Source: the IRS's schema 2020v3.0. -->
<Return returnVersion="{version}">
  <ReturnHeader binaryAttachmentCnt="0">
    <include part="period"/>
    <ISPNum>{intermediate_provider}</ISPNum>
    <include part="originator"/>
    <include part="pins"/>
    <AgentSignaturePIN>{signer_pin}</AgentSignaturePIN>
    <include part="signature-dates"/>
    <AgentSignatureDt field="authorization_signed">{signer_date}</AgentSignatureDt>
    <ReturnTypeCd>2350</ReturnTypeCd>
    <Filer>
      <PrimarySSN>{ssn}</PrimarySSN>
      <SpouseSSN>{spouse_ssn}</SpouseSSN>
      <PrimaryNm field="last_name">{sent_name}</PrimaryNm>
      <SpouseNm field="spouse_last_name">{spouse_sent_name}</SpouseNm>
      <AgentPersonNm field="signer_name">{signer_sent_name}</AgentPersonNm>
      <PrimaryNameControlTxt field="name_control">{sent_name_control}</PrimaryNameControlTxt>
      <SpouseNameControlTxt field="spouse_name_control">{spouse_sent_name_control}</SpouseNameControlTxt>
      <USAddress unless="foreign"><include part="us-lines"/></USAddress>
      <ForeignAddress if="foreign"><include part="foreign-lines"/></ForeignAddress>
    </Filer>
  </ReturnHeader>
  <ReturnData documentCnt="{children}">
    <IRS2350 documentId="IRS2350-1" documentName="IRS2350">
      <RequestedFilingExtensionDt>{extension_date}</RequestedFilingExtensionDt>
      <RequestedOtherTaxYrExtensionDt>{fiscal_year_end}</RequestedOtherTaxYrExtensionDt>
      <FilingExtensionPrevGrantedInd>{previously_extended}</FilingExtensionPrevGrantedInd>
      <AdnlTimeToAllocateMoveExpnsInd>{moving_expenses}</AdnlTimeToAllocateMoveExpnsInd>
      <ForeignCountryFirstArrivalDt>{arrived_abroad}</ForeignCountryFirstArrivalDt>
      <QualifyingResidentPeriodBegDt>{period_begins}</QualifyingResidentPeriodBegDt>
      <QualifyingResidentPeriodEndDt>{period_ends}</QualifyingResidentPeriodEndDt>
      <ForeignAddress><include part="foreign-lines" prefix="home_"/></ForeignAddress>
      <ExpectedUSReturnDt>{return_to_us}</ExpectedUSReturnDt>
      <ExtsnRequestIncomeTaxPaidAmt>{amount_paying}</ExtsnRequestIncomeTaxPaidAmt>
    </IRS2350>
    <OtherSignatureExplanationStmt documentId="Explanation-1">
      <ExplanationTxt>{signer_explanation}</ExplanationTxt>
    </OtherSignatureExplanationStmt>
    <include part="payments"/>
  </ReturnData>
</Return>
