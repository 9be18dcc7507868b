<!-- Form 56. Only the names are sourced, from the IRS's stylesheet for 2025; their order and types are unverified. -->
<Return returnVersion="{version}">
  <ReturnHeader binaryAttachmentCnt="{pdf_count}">
    <include part="period"/>
    <include part="originator"/>
    <FiduciarySignaturePIN>{pin}</FiduciarySignaturePIN>
    <FiduciaryTitleTxt>{fiduciary_title}</FiduciaryTitleTxt>
    <FiduciarySignatureDt field="authorization_signed">{signature_date}</FiduciarySignatureDt>
    <ReturnTypeCd>56</ReturnTypeCd>
    <Filer>
      <PersonFullName>
        <PersonFirstName field="first_name">{sent_first_name}</PersonFirstName>
        <PersonLastName field="last_name">{sent_last_name}</PersonLastName>
      </PersonFullName>
      <PrimaryNameControlTxt field="name_control">{sent_name_control}</PrimaryNameControlTxt>
      <PrimarySSN>{ssn}</PrimarySSN>
      <DecedentSSN field="ssn">{deceased_ssn}</DecedentSSN>
      <USAddress unless="foreign"><include part="us-lines"/></USAddress>
      <ForeignAddress if="foreign"><include part="foreign-lines"/></ForeignAddress>
    </Filer>
  </ReturnHeader>
  <ReturnData documentCnt="{children}">
    <IRS56 documentId="IRS56-1" documentName="IRS56" referenceDocumentId="{pdf_ids}">
      <FiduciaryPersonName>
        <PersonFirstNm field="fiduciary_first_name">{fiduciary_sent_first_name}</PersonFirstNm>
        <PersonLastNm field="fiduciary_last_name">{fiduciary_sent_last_name}</PersonLastNm>
      </FiduciaryPersonName>
      <FiduciaryPersonNameControlTxt field="fiduciary_name_control">{fiduciary_sent_name_control}</FiduciaryPersonNameControlTxt>
      <FiduciaryUSAddress unless="fiduciary_foreign"><include part="us-lines" prefix="fiduciary_"/></FiduciaryUSAddress>
      <FiduciaryForeignAddress if="fiduciary_foreign"><include part="foreign-lines" prefix="fiduciary_"/></FiduciaryForeignAddress>
      <FiduciaryUSPhoneNum>{fiduciary_phone}</FiduciaryUSPhoneNum>
      <FiduciaryForeignPhoneNum>{fiduciary_foreign_phone}</FiduciaryForeignPhoneNum>
      <TestateInd if="authority=will">X</TestateInd>
      <IntestateInd if="authority=intestate">X</IntestateInd>
      <GuardianOrConservatorInd if="authority=guardian">X</GuardianOrConservatorInd>
      <FiduciaryIntestateEstateInd if="authority=intestate-fiduciary">X</FiduciaryIntestateEstateInd>
      <ValidTrustOrAmendmentInd if="authority=trust">X</ValidTrustOrAmendmentInd>
      <BankruptcyOrAssignmentInd if="authority=bankruptcy">X</BankruptcyOrAssignmentInd>
      <OtherFiduciaryAuthorityGrp>
        <OtherAuthorityInd if="authority=other">X</OtherAuthorityInd>
        <OtherAuthorityExplanationDesc>{authority_explanation}</OtherAuthorityExplanationDesc>
      </OtherFiduciaryAuthorityGrp>
      <DecedentDeathDt>{date_of_death}</DecedentDeathDt>
      <FiduciaryAuthorityDt>{authority_date}</FiduciaryAuthorityDt>
      <IncomeInd if="type_of_tax=income">X</IncomeInd>
      <GiftInd if="type_of_tax=gift">X</GiftInd>
      <EstateInd if="type_of_tax=estate">X</EstateInd>
      <GenerationSkippingTransferInd if="type_of_tax=gst">X</GenerationSkippingTransferInd>
      <EmploymentInd if="type_of_tax=employment">X</EmploymentInd>
      <ExciseInd if="type_of_tax=excise">X</ExciseInd>
      <OtherInd if="other_tax" otherTaxDesc="{other_tax}">X</OtherInd>
      <Form706SeriesInd if="form_boxes=706" field="tax_form">X</Form706SeriesInd>
      <Form709Ind if="form_boxes=709" field="tax_form">X</Form709Ind>
      <Form940Ind if="form_boxes=940" field="tax_form">X</Form940Ind>
      <Form941Or943Or944Ind if="form_boxes=941" field="tax_form">X</Form941Or943Or944Ind>
      <Form1040Or1040SRInd if="form_boxes=1040" field="tax_form">X</Form1040Or1040SRInd>
      <Form1041Ind if="form_boxes=1041" field="tax_form">X</Form1041Ind>
      <Form1120Ind if="form_boxes=1120" field="tax_form">X</Form1120Ind>
      <OtherFormTypeInd if="other_form" otherDesc="{other_form}">X</OtherFormTypeInd>
      <FidcryAuthDoesNotCoverAllYrGrp if="some_periods" field="tax_years">
        <AuthDoesNotCoverAllTaxYearInd>X</AuthDoesNotCoverAllTaxYearInd>
        <TaxYearOrTaxPeriodGrp each="tax_years" as="year"><TaxYr field="tax_years">{year}</TaxYr></TaxYearOrTaxPeriodGrp>
        <TaxYearOrTaxPeriodGrp each="tax_periods" as="day"><TaxPeriodEndDt field="tax_periods">{day}</TaxPeriodEndDt></TaxYearOrTaxPeriodGrp>
      </FidcryAuthDoesNotCoverAllYrGrp>
      <TotalRevocationInd if="total_revocation">X</TotalRevocationInd>
      <CourtOrderRevocationInd if="revoked_by_court">X</CourtOrderRevocationInd>
      <CertDissolutionOrTermInd if="revoked_by_dissolution">X</CertDissolutionOrTermInd>
      <OtherRevocationInd if="revoked_otherwise" field="revocation_explanation">X</OtherRevocationInd>
      <OtherRevocationDesc>{revocation_explanation}</OtherRevocationDesc>
      <PartialRevocationInd if="partial_revocation" field="grantee_name">X</PartialRevocationInd>
      <GranteeNm>{grantee_name}</GranteeNm>
      <GranteeDt>{grantee_date}</GranteeDt>
      <GranteeUSAddress unless="grantee_foreign"><include part="us-lines" prefix="grantee_"/></GranteeUSAddress>
      <GranteeForeignAddress if="grantee_foreign"><include part="foreign-lines" prefix="grantee_"/></GranteeForeignAddress>
      <NewOrSubstituteFiduciaryInd if="has_substitute" field="substitute_last_name">X</NewOrSubstituteFiduciaryInd>
      <NewOrSubstituteFiduciaryGrp>
        <FiduciaryPersonName>
          <PersonFirstNm field="substitute_first_name">{substitute_sent_first_name}</PersonFirstNm>
          <PersonLastNm field="substitute_last_name">{substitute_sent_last_name}</PersonLastNm>
        </FiduciaryPersonName>
        <FiduciaryUSAddress unless="substitute_foreign"><include part="us-lines" prefix="substitute_"/></FiduciaryUSAddress>
        <FiduciaryForeignAddress if="substitute_foreign"><include part="foreign-lines" prefix="substitute_"/></FiduciaryForeignAddress>
      </NewOrSubstituteFiduciaryGrp>
      <CourtNm>{court_name}</CourtNm>
      <CourtAgencyGrp>
        <OtherProceedingTypeDesc>{proceeding_type}</OtherProceedingTypeDesc>
        <AgencyNm>{agency_name}</AgencyNm>
      </CourtAgencyGrp>
      <ProceedingsInitiatedDt>{proceeding_began}</ProceedingsInitiatedDt>
      <CourtAddress><include part="us-lines" prefix="court_"/></CourtAddress>
      <DocketNum>{docket_number}</DocketNum>
      <CourtDt>{hearing_date}</CourtDt>
      <AMPMCourtTs>{hearing_time}</AMPMCourtTs>
      <OtherProceedingPlaceNm>{other_place}</OtherProceedingPlaceNm>
    </IRS56>
    <include part="attachments"/>
  </ReturnData>
</Return>
